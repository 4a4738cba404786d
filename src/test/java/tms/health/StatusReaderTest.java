package tms.health;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StatusReaderTest {
    @Test
    void aNearlyFullDiskAndANetworkFileSystemAreProblems() {
        assertThat(StatusReader.ofDisk(1L << 30, "ext4")).isEmpty();
        assertThat(StatusReader.ofDisk(1L << 20, "nfs4"))
                .extracting(Finding::check)
                .containsExactly("disk_full", "network_store");
    }
}
