package tms.message;

import java.io.Reader;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import tms.strings.BadInputException;

/**
 * Reads the contacts of qdmr's YAML codeplug. It is a class of its own so that the YAML library is loaded only for such
 * a file. Values are taken as they are written: a contact may be named 007 or null.
 */
final class QdmrYaml {
    private static final int MAX_CHARACTERS = 8 << 20;

    private QdmrYaml() {}

    static void read(String name, Reader source, ContactsFile.Sink sink) {
        if (!(child(parse(name, source), "contacts") instanceof SequenceNode contacts)) {
            return;
        }
        for (Node entry : contacts.getValue()) {
            Node contact = child(entry, "dmr");
            if (contact != null) {
                sink.add(
                        text(contact, "name"),
                        Party.of(text(contact, "number"), text(contact, "type")),
                        line(entry.getStartMark()));
            }
        }
    }

    private static @Nullable Node parse(String name, Reader in) {
        var settings = LoadSettings.builder().setCodePointLimit(MAX_CHARACTERS).build();
        try {
            return new Compose(settings).composeReader(in).orElse(null);
        } catch (MarkedYamlEngineException e) {
            throw new BadInputException(
                    name + ", line " + line(e.getProblemMark()) + ": this is not YAML: " + e.getProblem());
        } catch (YamlEngineException | StackOverflowError e) {
            throw new BadInputException(name + " is not YAML of up to 8 MiB that can be read: " + e.getMessage());
        }
    }

    private static int line(Optional<Mark> mark) {
        return mark.map(Mark::getLine).orElse(0) + 1;
    }

    private static @Nullable Node child(@Nullable Node parent, String key) {
        if (parent instanceof MappingNode mapping) {
            for (NodeTuple entry : mapping.getValue()) {
                if (entry.getKeyNode() instanceof ScalarNode scalar
                        && scalar.getValue().equals(key)) {
                    return entry.getValueNode();
                }
            }
        }
        return null;
    }

    private static String text(Node parent, String key) {
        return child(parent, key) instanceof ScalarNode scalar
                ? scalar.getValue().strip()
                : "";
    }
}
