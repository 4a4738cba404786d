package tms.option;

import java.util.List;
import java.util.Set;

/** Every command of the program. */
public interface Commands {
    Set<String> names();

    /** The options of one of them. They are built on each call. */
    Options model(String name);

    default List<Options> models() {
        return names().stream().map(this::model).toList();
    }
}
