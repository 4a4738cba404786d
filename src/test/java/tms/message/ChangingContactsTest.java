package tms.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tms.protocol.Target;

/** A text never goes to the ID that a name had before the file was changed. */
class ChangingContactsTest {
    private static final String MANY = IntStream.range(1000, 6000)
            .mapToObj(id -> "Unit " + id + "x," + id + ",team" + id % 50 + "\n")
            .collect(Collectors.joining());

    @TempDir
    Path folder;

    @TempDir
    Path cache;

    private final List<String> warnings = new CopyOnWriteArrayList<>();

    private Path save(String rows, Charset charset) throws IOException {
        return Files.write(folder.resolve("fleet.csv"), ("Name,ID,Teams\n" + rows).getBytes(charset));
    }

    private List<Target> lookUp(Path file, String name) throws IOException {
        return Targets.parse(name, Contacts.read(file, UTF_8, cache));
    }

    private Path storedIndex() throws IOException {
        try (Stream<Path> files = Files.list(cache)) {
            return files.findFirst().orElseThrow();
        }
    }

    @Test
    void anIndexIsUsedAgainButNotForOtherContentOfTheSameSizeAndTime() throws IOException {
        Path file = save(MANY + "On call,101\n", UTF_8);
        FileTime saved = Files.getLastModifiedTime(file);
        List<Target> team = lookUp(file, "team7");
        Files.setLastModifiedTime(storedIndex(), FileTime.fromMillis(0));

        assertThat(lookUp(file, "team7"))
                .hasSize(100)
                .startsWith(Target.radio(1007))
                .isEqualTo(team);
        assertThat(Files.getLastModifiedTime(storedIndex()).toMillis()).isZero();

        Files.setLastModifiedTime(save(MANY + "On call,102\n", UTF_8), saved);
        assertThat(lookUp(file, "on call")).containsExactly(Target.radio(102));
    }

    @Test
    void aDamagedIndexIsMadeAgain() throws IOException {
        Path file = save(MANY, UTF_8);
        lookUp(file, "team7");
        byte[] whole = Files.readAllBytes(storedIndex());

        for (int at = 0; at < 60; at += 3) {
            byte[] damaged = at % 2 == 0 ? whole.clone() : Arrays.copyOf(whole, at + 1);
            damaged[at] ^= 1;
            Files.move(
                    Files.write(folder.resolve("damaged"), damaged),
                    storedIndex(),
                    StandardCopyOption.REPLACE_EXISTING);

            assertThat(lookUp(file, "Unit 1000x")).containsExactly(Target.radio(1000));
            assertThat(storedIndex()).hasBinaryContent(whole);
        }
    }

    @Test
    void aCacheThatCannotBeWrittenDoesNoHarm() throws IOException {
        Path file = save(MANY, UTF_8);

        assertThat(Contacts.read(file, UTF_8, file.resolve("cache")).name(Target.radio(5999)))
                .isEqualTo("Unit 5999x");
    }

    @Test
    void aServiceLooksANameUpInTheLatestFile() throws IOException {
        var live = new LiveContacts(save("On call,101\n", UTF_8), UTF_8, cache, true, warnings::add);
        save(MANY.repeat(10) + "On call,102\n", UTF_8);

        assertThat(Targets.parse("On call", live.get())).containsExactly(Target.radio(102));
        assertThat(warnings).isEmpty();
    }

    @Test
    void aServiceGoesOnWithTheContactsThatAreCertain() throws IOException {
        var live = new LiveContacts(save("Küche,101\nGate,102\n", ISO_8859_1), UTF_8, cache, true, warnings::add);
        assertThat(Targets.parse("Gate", live.get())).containsExactly(Target.radio(102));
        assertThat(live.fault()).contains("line 2", "not UTF-8");

        save("Küche,101\nGate,1003\n", ISO_8859_1);
        assertThat(Targets.parse("Gate", live.get())).containsExactly(Target.radio(1003));

        save("Shop,104\n\"Gate,105\n", UTF_8);
        assertThat(Targets.parse("Gate", live.get())).containsExactly(Target.radio(1003));
        assertThat(live.fault()).contains("the last good one", "a quote is not closed");

        save("Gate,106\nSpare,\n", UTF_8);
        assertThat(Targets.parse("Gate", live.get())).containsExactly(Target.radio(106));
        assertThat(live.fault()).isNull();
    }

    @Test
    void aServiceStartsWithoutItsFile() {
        var live = new LiveContacts(folder.resolve("fleet.csv"), UTF_8, cache, true, warnings::add);

        assertThat(live.get().isEmpty()).isTrue();
        assertThat(live.fault()).contains("cannot read");
    }
}
