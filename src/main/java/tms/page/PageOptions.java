package tms.page;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import tms.message.Contacts;
import tms.message.TargetWords;
import tms.message.Targets;
import tms.option.Context;
import tms.option.FleetOptions;
import tms.option.Option;
import tms.option.Options;
import tms.option.Values;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** The options that shape a page. */
public final class PageOptions {
    private final Options options;
    private final Option<Integer> baud;
    private final Option<Page.Type> type;
    private final Option<Integer> function;
    private final Option<Integer> channel;
    private final Option<Page.Frequency> network;
    private final Option<Charset> charset;

    public PageOptions(Options options) {
        this.options = options;
        options.section("Page");
        baud = options.value(
                "--baud",
                "RATE",
                Values.oneOf(new Integer[] {512, 1200}),
                1200,
                "The pagers' rate: 512 or 1200 (default).");
        type = options.value(
                "--type",
                "TYPE",
                Values.oneOf(Page.Type.values()),
                Page.Type.ALPHA,
                "alpha (default), numeric or tone.");
        function = options.value("--function", "N", Values.number(1, 4), 1, "The pager's function, 1-4 (1).");
        channel = options.value("--channel", "N", Values.number(1, 4), 1, "The encoder's channel, 1-4 (1).");
        network = options.value(
                "--network",
                "NETWORK",
                Values.oneOf(Page.Frequency.values()),
                Page.Frequency.F1,
                "f1 (default) or f2.");
        charset = FleetOptions.charset(options);
    }

    /** A checked page for each capcode in the first word, with the rest as its text. */
    public List<Page> pages(List<String> words, Context context) throws IOException {
        // The text of a numeric page is numbers.
        if (type.get() != Page.Type.NUMERIC && !options.isAfterDoubleDash(1)) {
            TargetWords.check(options::typedCommand, words.get(0), words.subList(1, words.size()), Contacts.NONE);
        }
        List<Page> pages = new ArrayList<>();
        List<Target> capcodes = capcodes(words.get(0));
        boolean tone = type.get() == Page.Type.TONE;
        String text = "";
        if (!tone || words.size() != 1) {
            text = context.alarmText(words.subList(1, words.size()), charset.get());
        }
        if (text.isBlank() && !tone) {
            throw new BadInputException("the text is empty; for a page without one use --type tone");
        }

        for (Target capcode : capcodes) {
            pages.add(
                    new Page(capcode.id(), baud.get(), type.get(), function.get(), channel.get(), network.get(), text));
        }
        return pages;
    }

    private static List<Target> capcodes(String list) {
        for (String number : list.split("[,-]", -1)) {
            int capcode = 0;
            if (number.strip().matches("\\d{1,9}")) {
                capcode = Integer.parseInt(number.strip());
            }
            if (capcode < Page.MIN_CAPCODE || capcode > Page.MAX_CAPCODE) {
                throw new BadInputException(SafeText.quote(number) + " is not a capcode; they run from 8 to 2000000");
            }
        }
        return Targets.parse(list, Contacts.NONE);
    }
}
