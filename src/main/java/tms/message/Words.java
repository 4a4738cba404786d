package tms.message;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.strings.Suggestions;

/** What the words in a table's cells mean, as people and programs write them in some languages. */
final class Words {
    private static final Set<String> YES = of(
            "1 yes y x t on true ja j wahr oui vrai si sí sì sim verdadero verdadeiro vero waar tak prawda sant да истина ✓ ✔ ☑ ✅");
    private static final Set<String> NO =
            of("0 no n f off false nein falsch non faux falso não nee onwaar nie fałsz nej falskt нет ложь");
    private static final Set<String> PRIVATE_CALLS = of(
            "private privatecall individual individualcall radio einzelruf privatruf appelindividuel appelprivé llamadaprivada chamadaprivada chiamataprivata privéoproep");

    /** "Group All" is the GD-77's talkgroup, and no All Call. */
    private static final Set<String> GROUP_CALLS = of(
            "group groupcall talkgroup talkgroupcall tg groupall gruppenruf appeldegroupe llamadadegrupo llamadaengrupo chamadadegrupo chamadaemgrupo chiamatadigruppo groepsoproep");

    private Words() {}

    private static Set<String> of(String words) {
        return Set.of(words.split(" ", -1));
    }

    /** Null for any other word. */
    static @Nullable Boolean yesOrNo(String cell) {
        String word = Party.of(cell, "").written().toLowerCase(Locale.ROOT);
        if (YES.contains(word)) {
            return true;
        }
        return NO.contains(word) ? false : null;
    }

    /** Null for any other word. */
    static @Nullable CallType callType(String cell) {
        String word = Suggestions.letters(cell);
        if (PRIVATE_CALLS.contains(word)) {
            return CallType.PRIVATE;
        } else if (GROUP_CALLS.contains(word)) {
            return CallType.GROUP;
        }
        return word.equals("all") || word.equals("allcall") ? CallType.ALL : null;
    }
}
