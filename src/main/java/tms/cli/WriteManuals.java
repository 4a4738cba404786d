package tms.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import tms.cli.option.Manuals;

/** The build's step that writes the man pages and the command reference. */
final class WriteManuals {
    private WriteManuals() {}

    /** Takes the folder to write to. */
    public static void main(String[] args) throws IOException {
        Path pages = Files.createDirectories(Path.of(args[0], "man"));
        write(pages.resolve("tms.1.gz"), Manuals.overview(Catalog.SUMMARY, Catalog.models(), Catalog.EXAMPLES));
        for (Catalog command : Catalog.values()) {
            write(pages.resolve("tms-" + command.word() + ".1.gz"), Manuals.page(command.model()));
        }
        Files.writeString(Path.of(args[0], "commands.md"), Manuals.reference(Catalog.models()));
    }

    private static void write(Path file, String page) throws IOException {
        try (var out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(page.getBytes(UTF_8));
        }
    }
}
