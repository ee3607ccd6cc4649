namespace Gpu.Geostat.Tests.Cuda;

/// <summary>A pass on the stand-in means something only if faulty PTX fails on it.</summary>
public class StandInChecksTests : StandInTest
{
    // The driver's result codes.
    private const int InvalidPtx = 218;
    private const int IllegalAddress = 700;

    /// <summary>It runs two threads on a buffer of two words, and prints the result code and the words.</summary>
    private const string Launcher = """
        import ctypes as c
        cuda = c.CDLL('libcuda.so.1')
        context, module, buffer, size = c.c_void_p(), c.c_void_p(), c.c_uint64(), c.c_uint64(8)
        words = (c.c_int32 * 2)()
        cuda.cuInit(0)
        cuda.cuCtxCreate_v2(c.byref(context), 0, 0)
        cuda.cuMemAlloc_v2(c.byref(buffer), size)
        extra = (c.c_void_p * 5)(1, c.addressof(buffer), 2, c.addressof(size), 0)
        result = cuda.cuModuleLoadData(c.byref(module), open('kernel.ptx', 'rb').read())
        result = result or cuda.cuLaunchKernel(module, 1, 1, 1, 2, 1, 1, 0, None, None, extra)
        result = result or cuda.cuMemcpyAsync(words, buffer, size, None)
        print(result, *words)
        """;

    /// <summary>The ten instructions are the five that every case starts with, these four, and the return.</summary>
    [Test]
    public void ThreadsMeetAtABarrierAndTheirInstructionsAreCounted()
    {
        Outcome outcome = Launch(
            "@%p1 st.shared.b32 [words], 7;",
            "bar.sync 0;",
            "ld.shared.b32 %r1, [words];",
            "st.global.b32 [%rd2], %r1;"
        );
        Assert.That(outcome.Output.Trim(), Is.EqualTo("0 7 7"));
        Assert.That(outcome.Errors, Does.Contain("groups=1 instr=20 longest=10"));
    }

    [Test]
    public void MemoryThatWasNotWrittenIsPoisoned() =>
        Assert.That(Launch("@%p1 st.global.b32 [%rd2], 5;").Output.Trim(), Is.EqualTo("0 5 -1"));

    [TestCase("popc.b32 %r1, %r1;", InvalidPtx, "popc.b32")]
    [TestCase("add.sat.s32 %r1, %r1, 1;", InvalidPtx, "add.sat.s32")]
    [TestCase("mov.b32 %r1, %laneid;", InvalidPtx, "%laneid")]
    [TestCase(".local .align 4 .b8 room[4];", InvalidPtx, ".local")]
    [TestCase("st.global.b32 [%rd2+4], 0;", IllegalAddress, "outside every allocation")]
    [TestCase("st.global.b32 [%rd1+2], 0;", IllegalAddress, "misaligned")]
    [TestCase("st.shared.b32 [words+8], 0;", IllegalAddress, "beyond shared memory")]
    [TestCase("@%p1 bar.sync 0;", IllegalAddress, "not all threads reach")]
    [TestCase("div.s32 %r1, 1, %r1;", IllegalAddress, "division by zero")]
    public void FaultyCodeIsRefused(string line, int result, string reason)
    {
        Outcome outcome = Launch(line);
        Assert.That(outcome.Output, Does.StartWith(Invariant($"{result} ")));
        Assert.That(outcome.Errors, Does.Contain("MOCK: ").And.Contain(reason));
    }

    /// <summary>The lines find the buffer in %rd1, their thread's word in %rd2, and %p1 set in thread 0.</summary>
    private Outcome Launch(params string[] lines)
    {
        string ptx = $$"""
            .version 7.0
            .target sm_80
            .visible .entry Test(
                .param .b64 buffer
            )
            {
                .shared .align 4 .b8 words[8];
                .reg .pred %p<2>;
                .reg .b32 %r<2>;
                .reg .b64 %rd<3>;
                ld.param.b64 %rd1, [buffer];
                mov.b32 %r1, %tid.x;
                mul.wide.u32 %rd2, %r1, 4;
                add.u64 %rd2, %rd1, %rd2;
                setp.eq.s32 %p1, %r1, 0;
                {{string.Join('\n', lines)}}
                ret;
            }
            """;
        Write("kernel.ptx", ptx);
        Write("launch.py", Launcher);
        return Run($"MOCK_TRACE=1 {StandIn} python3 launch.py");
    }
}
