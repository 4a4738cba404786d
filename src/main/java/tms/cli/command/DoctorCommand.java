package tms.cli.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import tms.cli.Catalog;
import tms.cli.option.Configuration;
import tms.cli.option.Context;
import tms.cli.option.LinkOptions;
import tms.cli.option.Options;
import tms.cli.option.OutputOptions;
import tms.cli.output.Printer;
import tms.doctor.Finding;
import tms.doctor.MachineChecks;
import tms.doctor.RouteChecks;
import tms.link.control.RouteGuard;
import tms.link.control.RouteTable;
import tms.protocol.Port;
import tms.text.BadInputException;

/** {@code tms doctor}. */
public final class DoctorCommand implements Command {
    private final LinkOptions link;
    private final OutputOptions output;
    private Finding configuration = Finding.ok("configuration", "");

    public DoctorCommand(Options options) {
        options.synopsis("[OPTIONS]")
                .describe(
                        "It transmits nothing over the air and changes nothing. It exits 0 when texts can be sent, otherwise 3.")
                .examples("tms doctor", "tms doctor --cai 13 --station 192.168.20.1");
        link = new LinkOptions(options);
        output = new OutputOptions(options, false);
    }

    /** A broken configuration is a finding here, and no reason to stop. */
    @Override
    public void configure(Catalog self, Options options, Context context) {
        options.resolve(Configuration.NONE);
        Path file = context.configFile();
        try {
            for (Catalog command : Catalog.values()) {
                command.model().resolve(context.settings(command));
            }
            Configuration settings = context.settings(self);
            options.resolve(settings);
            link.fleet.contacts(context);
            List<String> unused =
                    settings.unused(Catalog.names(), name -> Catalog.named(name).model());
            configuration = unused.isEmpty()
                    ? Finding.ok(
                            "configuration", Files.exists(file) ? file.toString() : "the defaults; there is no " + file)
                    : Finding.warn("configuration", unused.get(0), "correct or remove that line");
        } catch (IOException | BadInputException e) {
            configuration =
                    Finding.fail("configuration", String.valueOf(e.getMessage()), "correct or remove that setting");
        }
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        // JNA would otherwise leave a folder of its own in the user's cache.
        System.getProperties().putIfAbsent("jna.tmpdir", System.getProperty("java.io.tmpdir"));
        var guard = new RouteGuard(RouteTable.read(), link.routing());
        List<Finding> findings = new ArrayList<>(RouteChecks.of(guard));
        findings.addAll(MachineChecks.echo(guard, link.bind()));
        findings.add(MachineChecks.port(link.site(context), link.localPort(Port.TMS)));
        findings.add(MachineChecks.state(context.stateFolder()));
        findings.add(configuration);
        findings.add(MachineChecks.locale(System.getProperty("sun.jnu.encoding", "")));
        findings.forEach(printer::print);
        return findings.stream().anyMatch(finding -> finding.verdict() == Finding.Verdict.FAIL) ? FAULT : OK;
    }
}
