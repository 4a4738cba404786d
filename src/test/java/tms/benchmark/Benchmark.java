package tms.benchmark;

import java.util.List;

/** Times the built launcher against baselines of the same run, on Linux. docs/performance.md says how to run it. */
public final class Benchmark {
    private Benchmark() {}

    public static void main(String[] args) throws Exception {
        List<String> parts = args.length == 0 ? List.of("commands", "decoding", "http") : List.of(args);
        try (var rig = new Rig()) {
            rig.awaitArchive();
            var large = new LargeInputs(rig);
            if (parts.contains("commands") || parts.contains("http")) {
                large.make();
            }
            if (parts.contains("commands")) {
                new CommandBenchmark(rig).run();
            }
            if (parts.contains("decoding")) {
                new DecodingBenchmark(rig).run();
            }
            if (parts.contains("http")) {
                new HttpBenchmark(rig).run();
            }
        }
    }
}
