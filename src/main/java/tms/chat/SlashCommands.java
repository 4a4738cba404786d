package tms.chat;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import tms.alarm.Intake;
import tms.alarm.Questions;
import tms.health.Status;
import tms.health.StatusReader;
import tms.health.StatusResult;
import tms.link.LinkConfig;
import tms.link.sim.SimConfig;
import tms.message.LiveContacts;
import tms.option.Context;
import tms.sharing.Presence;
import tms.store.Store;
import tms.store.StoreWatch;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.system.MachineClock;
import tms.system.Trouble;
import tms.terminal.Printer;

/** The lines of a chat that start with a slash. */
record SlashCommands(Store store, LinkConfig config, LiveContacts contacts, Context context) {
    static final List<String> NAMES = List.of("/answer", "/help", "/status");

    private static final String HELP = """
            words                Send them to the party in the prompt.
            @NAME words          Send them to another party, and stay with that one.
            @NAME: words         The same, for any words. Tab completes the name.
            /answer 107 [words]  Take that alarm, as a radio's OK would.
            /status              Say whether all is well.
            Ctrl-D               Leave, when the texts under way have their outcomes.""";

    void run(String line) throws IOException {
        List<String> words = List.of(line.split("\\s+", 3));
        switch (words.get(0).toLowerCase(Locale.ROOT)) {
            case "/help" -> context.note(HELP);
            case "/status" -> status();
            case "/answer" -> answer(words);
            default ->
                throw new BadInputException(
                        SafeText.quote(words.get(0)) + " is no command, and was not sent; see /help");
        }
    }

    /** The alarm's end is then shown like any other. */
    private void answer(List<String> words) throws IOException {
        if (words.size() < 2) {
            throw new BadInputException("name the alarm by its number, as in: /answer 107");
        }
        long number = Questions.parseNumber(words.get(1));
        Intake.DeskAnswer answer = new Intake(store)
                .answer(number, context.userName(), words.size() > 2 ? words.get(2) : "", contacts.get());
        if (!answer.counts()) {
            context.note("#" + answer.question().number() + " needs no answer any more, so nothing has changed.");
        }
    }

    private void status() {
        String fault = contacts.fault();
        List<Presence.Fault> known = fault == null ? List.of() : List.of(new Presence.Fault(Trouble.CONTACTS, fault));
        Status status;
        try (var all = new Store(store.folder(), null, MachineClock.system(), StoreWatch.PATIENCE)) {
            status = new StatusReader(all).ofFolder(config, context.serviceFolder(), known);
        }
        new Printer(context.terminal(), Printer.Form.PLAIN)
                .print(new StatusResult(status, contacts.get(), config instanceof SimConfig));
    }
}
