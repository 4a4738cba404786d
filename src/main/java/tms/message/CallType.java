package tms.message;

import org.jspecify.annotations.Nullable;
import tms.strings.Suggestions;

/** How a contact is called. */
enum CallType {
    PRIVATE,
    GROUP,
    ALL;

    /** The words of programming software, in some of its languages. "Group All" is the GD-77's talkgroup. */
    static @Nullable CallType named(String words) {
        return switch (Suggestions.letters(words)) {
            case "private",
                    "privatecall",
                    "individual",
                    "individualcall",
                    "radio",
                    "einzelruf",
                    "privatruf",
                    "appelindividuel",
                    "appelprivé",
                    "llamadaprivada",
                    "chamadaprivada",
                    "chiamataprivata",
                    "privéoproep" -> PRIVATE;
            case "group",
                    "groupcall",
                    "talkgroup",
                    "talkgroupcall",
                    "tg",
                    "groupall",
                    "gruppenruf",
                    "appeldegroupe",
                    "llamadadegrupo",
                    "llamadaengrupo",
                    "chamadadegrupo",
                    "chamadaemgrupo",
                    "chiamatadigruppo",
                    "groepsoproep" -> GROUP;
            case "all", "allcall" -> ALL;
            default -> null;
        };
    }
}
