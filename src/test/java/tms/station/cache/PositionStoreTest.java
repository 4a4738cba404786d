package tms.station.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.position.FixDetails;
import tms.position.Point;
import tms.position.Position;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.system.StateFolder;

class PositionStoreTest {
    private static final Instant TIME = Instant.parse("2050-03-01T06:05:04Z");

    @TempDir
    Path folder;

    private PositionStore store() {
        return new PositionStore(new StateFolder(folder), Network.DEFAULT);
    }

    private static Position at(Point point, Instant time) {
        return Position.of(Position.Format.LRRP, point, new FixDetails(null, null, null, null, time));
    }

    @Test
    void eachRadioKeepsItsLastPlaceInAnyQuadrant() throws IOException {
        List<Point> points = List.of(
                new Point(90, 180), new Point(1.5, -0.0000001), new Point(-33.85678, 151.2153), new Point(-90, -180));
        for (int i = 0; i < points.size(); i++) {
            store().put(Target.radio(254 + i), at(new Point(5, 5), TIME.minusSeconds(1)));
            store().put(Target.radio(254 + i), at(points.get(i), i % 2 == 0 ? TIME : null));
            store().put(Target.radio(254 + i), Position.noFix(Position.Format.LRRP, "no fix"));
        }

        for (int i = 0; i < points.size(); i++) {
            assertThat(store().get(Target.radio(254 + i)))
                    .isEqualTo(new PositionStore.LastPosition(points.get(i), i % 2 == 0 ? TIME : null));
        }
        assertThat(store().get(Target.radio(253))).isNull();
    }

    @Test
    void aTimeIsNeverShownWithAnotherFixsPlace() throws IOException {
        store().put(Target.radio(1), at(new Point(1, 2), TIME));
        new SlotCache(new StateFolder(folder)).setSlot("position-12.0.0.0", 2, 30_000_000L << 32 | 40_000_000);

        assertThat(store().get(Target.radio(1))).isEqualTo(new PositionStore.LastPosition(new Point(3, 4), null));
    }

    @Test
    void aFileThatCannotBeWrittenIsNamed() throws IOException {
        Files.createDirectory(folder.resolve("position-12.0.0.0"));

        assertThatThrownBy(() -> store().put(Target.radio(1), at(new Point(1, 2), TIME)))
                .hasMessageContaining("position-12.0.0.0");
    }
}
