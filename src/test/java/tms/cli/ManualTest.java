package tms.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tms.option.Options;
import tms.outbox.TextStatus;
import tms.strings.Wording;
import tms.system.Trouble;

/** What the manual names must exist. */
class ManualTest {
    private static final Pattern LINK = Pattern.compile("]\\(([^)#]*)#?([^)]*)\\)");
    private static final Pattern OPTION = Pattern.compile("(?<![\\w-])--[a-z][a-z-]*");
    private static final Pattern COMMAND_LINE = Pattern.compile("\\btms(?:\\.exe)? ([a-z2]+) ([^`|\n]*)");

    /** Those of curl, grep, jq, firewall-cmd, systemctl and Jazzer. */
    private static final Set<String> OPTIONS_OF_OTHER_PROGRAMS = Set.of(
            "--retry",
            "--retry-connrefused",
            "--crlf",
            "--noproxy",
            "--max-time",
            "--mail-from",
            "--mail-rcpt",
            "--line-buffered",
            "--unbuffered",
            "--permanent",
            "--add-port",
            "--reload",
            "--now",
            "--cp",
            "--target");

    private static List<MatchResult> matches(Pattern pattern, String text) {
        return pattern.matcher(text).results().toList();
    }

    private static List<String> optionsIn(String text) {
        return matches(OPTION, text).stream().map(MatchResult::group).toList();
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.toLowerCase(Locale.ROOT)
                        .replaceAll("^#+ |[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("tms.cli.Manual#pages")
    void everyLinkLeadsSomewhere(Path page) throws IOException {
        for (MatchResult link : matches(LINK, Files.readString(page))) {
            if (link.group(1).startsWith("https://")) {
                continue;
            }
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).as("%s: %s", page, link.group()).exists();
            if (!link.group(2).isEmpty()) {
                assertThat(anchors(target)).as("%s: %s", page, link.group()).contains(link.group(2));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("tms.cli.Manual#pages")
    void everyOptionExistsInItsCommand(Path page) throws IOException {
        String text = Files.readString(page);
        Set<String> known = new HashSet<>(OPTIONS_OF_OTHER_PROGRAMS);
        known.add("--version"); // it stands in place of a command

        for (Options command : Subcommand.models()) {
            Set<String> options = command.spec().optionsMap().keySet();
            known.addAll(options);
            for (MatchResult line : matches(COMMAND_LINE, text)) {
                if (line.group(1).equals(command.name())) {
                    assertThat(optionsIn(line.group(2)))
                            .as("%s: %s", page, line.group())
                            .isSubsetOf(options);
                }
            }
        }
        assertThat(optionsIn(text)).as("%s", page).isSubsetOf(known);
    }

    @Test
    void theIndexLinksEveryPage() throws IOException {
        Path index = Path.of("docs/README.md");
        List<Path> linked = matches(LINK, Files.readString(index)).stream()
                .map(link -> index.resolveSibling(link.group(1)))
                .toList();

        assertThat(Manual.pages())
                .filteredOn(page -> !page.endsWith("README.md"))
                .isSubsetOf(linked);
    }

    @Test
    void everyOutcomeAndProblemIsExplained() {
        assertThat(Path.of("docs/outcomes.md")).content().contains(asCode(TextStatus.values()));
        assertThat(Path.of("docs/service.md")).content().contains(asCode(Trouble.values()));
    }

    private static List<String> asCode(Enum<?>[] values) {
        return Stream.of(values).map(value -> "`" + Wording.key(value) + "`").toList();
    }
}
