package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import tms.cli.help.Completions;
import tms.cli.help.Manuals;
import tms.cli.help.Reference;
import tms.strings.Choices;

/** The build's step that writes the man pages, the command reference and the completions. */
final class WriteManuals {
    private WriteManuals() {}

    /**
     * The first argument is the folder for the man pages. With the project's folder as a second, the files kept in it
     * are rewritten.
     */
    public static void main(String[] args) throws IOException {
        Path pages = Files.createDirectories(Path.of(args[0], "man"));
        write(
                pages.resolve("tms.1.gz"),
                Manuals.overview(Subcommand.SUMMARY, Subcommand.models(), Subcommand.EXAMPLES));
        for (Subcommand command : Subcommand.values()) {
            write(pages.resolve("tms-" + command.word() + ".1.gz"), Manuals.page(command.model()));
        }
        write(Path.of(args[0], "changelog.gz"), Files.readString(Path.of("src/build/deb/changelog")));
        if (args.length > 1) {
            Files.writeString(Path.of(args[1], "docs", "commands.md"), Reference.of(Subcommand.models()));
            for (Completions.Shell shell : Completions.Shell.values()) {
                String name = shell == Completions.Shell.ZSH ? "_tms" : "tms." + Choices.name(shell);
                Files.writeString(
                        Path.of(args[1], "completions", name), Completions.script(shell, Subcommand.models()));
            }
        }
    }

    private static void write(Path file, String page) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(bytes) {
            {
                def.setLevel(Deflater.BEST_COMPRESSION);
            }
        }) {
            out.write(page.getBytes(UTF_8));
        }
        byte[] packed = bytes.toByteArray();
        packed[8] = 2; // says that the compression is the best, as Debian asks
        Files.write(file, packed);
    }
}
