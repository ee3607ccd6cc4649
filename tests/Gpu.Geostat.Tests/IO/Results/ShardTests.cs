using Gpu.Geostat.IO.Results;

namespace Gpu.Geostat.Tests.IO.Results;

public class ShardTests
{
    [TestCase("PMI_RANK=2 PMI_SIZE=4 MPI_LOCALRANKID=1", 2, 4, 1)]
    [TestCase("SLURM_PROCID=5 SLURM_STEP_NUM_TASKS=8 SLURM_LOCALID=1", 5, 8, 1)]
    [TestCase("SLURM_PROCID=0 SLURM_NTASKS=8", 0, 1, 0)]
    [TestCase(
        "SLURM_ARRAY_TASK_ID=3 SLURM_ARRAY_TASK_COUNT=4 SLURM_ARRAY_TASK_MIN=1 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2",
        5,
        8,
        0
    )]
    public void ALaunchersVariablesGiveTheShard(string variables, int index, int count, int localRank)
    {
        IEnumerable<string[]> settings = variables.Split(' ').Select(setting => setting.Split('='));
        Dictionary<string, string> environment = settings.ToDictionary(setting => setting[0], setting => setting[1]);
        Assert.That(
            Shard.FromLauncher(environment.GetValueOrDefault),
            Is.EqualTo(new Shard(index, count) { LocalRank = localRank })
        );
    }
}
