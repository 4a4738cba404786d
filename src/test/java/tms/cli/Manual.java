package tms.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The manual's pages, and the blocks of code in them. */
final class Manual {
    static final Path README = Path.of("README.md");

    private static final Pattern HEADING_OR_BLOCK = Pattern.compile("(?ms)^#+ ([^\n]*)|^```(\\w+)\n(.*?)^```");

    record Block(String heading, String language, String code) {
        boolean isScript() {
            return code.startsWith("#!");
        }
    }

    private Manual() {}

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            return Stream.concat(Stream.of(README), docs.sorted()).toList();
        }
    }

    static List<Block> blocks(Path page) throws IOException {
        List<Block> blocks = new ArrayList<>();
        String heading = "";
        for (Matcher found = HEADING_OR_BLOCK.matcher(Files.readString(page)); found.find(); ) {
            if (found.group(1) != null) {
                heading = found.group(1);
            } else {
                blocks.add(new Block(heading, found.group(2), found.group(3)));
            }
        }
        return blocks;
    }

    /** The script under the heading that begins so. */
    static String script(String heading) throws IOException {
        for (Path page : pages()) {
            for (Block block : blocks(page)) {
                if (block.isScript() && block.heading.startsWith(heading)) {
                    return block.code;
                }
            }
        }
        throw new AssertionError("the manual has no script under " + heading);
    }
}
