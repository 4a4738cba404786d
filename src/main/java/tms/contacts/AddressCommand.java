package tms.contacts;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import tms.message.Contacts;
import tms.message.Targets;
import tms.option.Command;
import tms.option.Context;
import tms.option.FleetOptions;
import tms.option.Options;
import tms.option.OutputOptions;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.strings.BadInputException;
import tms.strings.Lines;
import tms.strings.LiveInput;
import tms.strings.SafeText;
import tms.terminal.Exit;
import tms.terminal.Printer;

/** {@code tms id2ip} and {@code tms ip2id}. */
public final class AddressCommand implements Command {
    private final boolean toAddress;
    private final List<String> words;
    private final FleetOptions fleet;
    private final OutputOptions output;

    public AddressCommand(Options options, boolean toAddress) {
        this.toAddress = toAddress;
        options.describe("It prints one result a line, and reads standard input when given nothing.");
        if (toAddress) {
            options.synopsis("[OPTIONS] [TARGETS...]")
                    .usual("--cai", "--contacts", "--json")
                    .examples("tms id2ip 1234 tg:9", "tms id2ip --cai 13 100-120");
        } else {
            options.synopsis("[OPTIONS] [ADDRESS...]").examples("tms ip2id 12.0.4.210 225.0.0.9");
        }
        words = options.words(toAddress ? "TARGETS" : "ADDRESS", List.of());
        fleet = new FleetOptions(options);
        output = new OutputOptions(options, false);
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        Contacts contacts = fleet.contacts(context);
        Network network = fleet.network();
        if (words.isEmpty()) {
            convertInput(context, contacts, network, printer);
            return Exit.OK;
        }
        // A bad word prints nothing.
        List<AddressResult> results = new ArrayList<>();
        for (String word : words) {
            convert(word, contacts, network, results::add);
        }
        results.forEach(printer::buffer);
        return Exit.OK;
    }

    private void convertInput(Context context, Contacts contacts, Network network, Printer printer) throws IOException {
        var lines = new Lines(new LiveInput(context.in(), context.terminal()::flush), fleet.charset.get());
        Consumer<AddressResult> sink = printer::buffer;
        while (lines.advance()) {
            try {
                String line = lines.text().strip();
                if (contacts.isEmpty() && hasSeveralWords(line)) {
                    for (String word : line.split("\\s+", -1)) {
                        convert(word, contacts, network, sink);
                    }
                } else if (!line.isEmpty()) {
                    convert(line, contacts, network, sink);
                }
            } catch (BadInputException e) {
                throw e.at("standard input, line " + lines.number());
            }
        }
    }

    /** A space after a comma or a prefix is within one list. */
    private static boolean hasSeveralWords(String line) {
        return (line.indexOf(' ') >= 0 || line.indexOf('\t') >= 0) && !line.contains(", ") && !line.contains(": ");
    }

    private void convert(String word, Contacts contacts, Network network, Consumer<AddressResult> sink) {
        if (toAddress) {
            for (Target target : Targets.parse(word, contacts)) {
                sink.accept(new AddressResult(target, Targets.address(network, target), true));
            }
            return;
        }
        int address = Targets.address(word);
        Target target = network.target(address);
        if (!target.hasId()) {
            throw new BadInputException(SafeText.quote(word) + " is no radio or talkgroup in the networks "
                    + network.cai() + " and " + network.groupCai() + "; name yours with --cai or --group-cai");
        }
        sink.accept(new AddressResult(target, address, false));
    }
}
