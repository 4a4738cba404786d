package tms.contacts;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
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
        List<AddressResult> results = new ArrayList<>();
        for (String word : words) {
            results.addAll(convert(word, contacts));
        }
        for (AddressResult result : results) {
            printer.buffer(result);
        }
        Lines lines = null;
        if (words.isEmpty()) {
            lines = new Lines(new LiveInput(context.in(), context.terminal()::flush), fleet.charset.get());
        }
        while (lines != null && lines.advance()) {
            try {
                String line = lines.text().strip();
                boolean several = contacts.isEmpty() && !line.contains(", ") && !line.contains(": ");
                if (line.isEmpty()) {
                    continue;
                }
                for (String word : several ? line.split("\\s+", -1) : new String[] {line}) {
                    convert(word, contacts).forEach(printer::buffer);
                }
            } catch (BadInputException e) {
                throw e.at("standard input, line " + lines.number());
            }
        }
        return Exit.OK;
    }

    private List<AddressResult> convert(String word, Contacts contacts) {
        Network network = fleet.network();
        List<AddressResult> results = new ArrayList<>();
        if (toAddress) {
            for (Target target : Targets.parse(word, contacts)) {
                results.add(new AddressResult(target, Targets.address(network, target), true));
            }
            return results;
        }
        int address = Targets.address(word);
        if (!network.target(address).hasId()) {
            throw new BadInputException(SafeText.quote(word) + " is no radio or talkgroup in the networks "
                    + network.cai() + " and " + network.groupCai() + "; name yours with --cai or --group-cai");
        }
        return List.of(new AddressResult(network.target(address), address, false));
    }
}
