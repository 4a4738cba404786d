package tms.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tms.MemoryFolders;
import tms.protocol.Ipv4;

class OutboxAdviceTest {
    @TempDir(factory = MemoryFolders.class)
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            control-station | 12 | 225 |                           |
            control-station | 12 | 0   | 192.168.10.1,192.168.20.1 |
            homebrew        | 12 | 0   |                           | a homebrew link with --cai 12: it uses a control station link
            control-station | 13 | 0   |                           | a control station link with --cai 13: it has --cai 12
            control-station | 12 | 226 |                           | --cai 12 --group-cai 226: it has --group-cai 225
            control-station | 12 | 0   | 192.168.20.1              | --cai 12 --station 192.168.20.1: it does not use that station
            control-station | 12 | 225 | 192.168.10.1,192.168.20.1 | --cai 12 --station 192.168.20.1: it does not use that station
            """)
    void aTextThatTheRunningListenerLeavesIsExplained(String link, int cai, int groupCai, String stations, String cause)
            throws IOException {
        List<Integer> named = stations == null
                ? List.of()
                : Stream.of(stations.split(",")).map(Ipv4::parse).toList();
        try (var rig = new OutboxRig(folder, 1, 1)) {
            rig.start();
            rig.air.runSeconds(1);
            Files.createFile(folder.resolve("dispatcher_nonsense.lock"));
            OutboxAdvice.Problem problem =
                    new OutboxAdvice(rig.folder, rig.folder).problemOf(new Scope(link, cai, groupCai, named, 0), 4007);

            if (cause == null) {
                assertThat(problem).isNull();
            } else {
                assertThat(problem.cause()).endsWith(cause);
            }
        }
    }
}
