using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Sums <see cref="PairProducts"/> on a device. Each variable has a <see cref="PairScale"/> of its own.</summary>
internal static class DeviceProducts
{
    public static PairSums[] Run(DeviceQueue queue, PairProducts query, CancellationToken cancellation)
    {
        if (query.Points.Count < 2)
            return new PairSums[query.Cells];

        PairScale[] scales = Array.ConvertAll(query.Values, PairScale.Of);
        DeviceProduct[] products = Array.ConvertAll(query.Products, product => ToDevice(product, scales));
        PairPoint[] points = DevicePairs.PointsOf(query.Points, query.Lags);
        PairArguments pairs = DevicePairs.ArgumentsOf(queue, points, query.Lags, query.Cells, classes: 1);
        pairs.Input.Terms = (int)(query.HasRoots ? PairTerms.SquaresAndRoots : PairTerms.Squares);
        var arguments = new ProductArguments
        {
            Products = queue.Upload("pairProducts", products),
            Values = queue.Upload("pairValues", ValuesOf(query, scales)),
            ProductCount = products.Length,
            VariableCount = scales.Length,
        };

        void Launch(int threads, PairArguments ofLaunch)
        {
            arguments.Pairs = ofLaunch;
            if (query.Cells <= PairArguments.MostSharedCells)
                queue.Launch(threads, new PairProductKernel { Arguments = arguments });
            else
                queue.Launch(threads, new ManyPairProductsKernel { Arguments = arguments });
        }

        PairSums[] cells = DevicePairs.LaunchAll(queue, query.Points, query.Lags, pairs, Launch, cancellation);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            Product product = query.Products[cell % products.Length];
            cells[cell].First *= scales[product.First].Span * scales[product.Second].Span;
            cells[cell].Second *= Math.Sqrt(SpanOfMix(product, scales));
        }
        return cells;
    }

    /// <summary>No pair has a larger weighted sum of its two differences.</summary>
    private static double SpanOfMix(Product product, PairScale[] scales)
    {
        double ofFirst = Math.Abs(product.FirstWeight) * scales[product.First].Span;
        double ofSecond = Math.Abs(product.SecondWeight) * scales[product.Second].Span;
        return Math.Max(ofFirst + ofSecond, PairScale.LeastSpan);
    }

    private static DeviceProduct ToDevice(Product product, PairScale[] scales)
    {
        double span = SpanOfMix(product, scales);
        return new DeviceProduct
        {
            First = product.First,
            Second = product.Second,
            FirstWeight = (float)(product.FirstWeight * scales[product.First].Span / span),
            SecondWeight = (float)(product.SecondWeight * scales[product.Second].Span / span),
        };
    }

    private static float[] ValuesOf(PairProducts query, PairScale[] scales)
    {
        var scaled = new float[query.Points.Count * scales.Length];
        foreach ((int variable, double[] values) in query.Values.Index())
        {
            foreach ((int point, double value) in values.Index())
            {
                float own = double.IsNaN(value) ? ProductArguments.Missing : scales[variable].Apply(value);
                scaled[point * scales.Length + variable] = own;
            }
        }
        return scaled;
    }
}
