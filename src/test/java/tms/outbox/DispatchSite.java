package tms.outbox;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import tms.MemoryFolders;
import tms.alarm.Expectation;
import tms.alarm.NewQuestion;
import tms.link.LinkConfig;
import tms.station.FakeAir;

/** A real outbox over one fake station, for the tests of what goes when. */
public abstract class DispatchSite {
    @TempDir(factory = MemoryFolders.class)
    protected Path folder;

    protected OutboxRig rig;
    protected FakeAir air;
    protected LinkConfig config = FakeAir.config();

    @BeforeEach
    void open() {
        rig = new OutboxRig(folder, 1, 1);
        air = rig.air;
    }

    @AfterEach
    void close() throws IOException {
        rig.close();
    }

    protected long ask(String targets, String text, Duration wait) {
        return rig.ask(
                        config,
                        targets,
                        text,
                        NewQuestion.Rules.of(Expectation.DEFAULT, wait, 1),
                        OutboxRig.options(OutboxRig.DAY))
                .id();
    }

    protected List<String> screen(int radio) {
        return air.screens.getOrDefault(radio, List.of());
    }
}
