package tms.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import tms.cli.option.Context;
import tms.cli.option.LinkOptions;
import tms.cli.option.OutputOptions;
import tms.feature.doctor.Doctor;
import tms.feature.doctor.Finding;
import tms.input.Configuration;
import tms.input.Options;
import tms.output.Exit;
import tms.output.Printer;
import tms.output.status.FindingResult;
import tms.strings.BadInputException;

/** {@code tms doctor}. */
public final class DoctorCommand implements Command {
    private final LinkOptions link;
    private final OutputOptions output;
    private final Supplier<List<Options>> commands;
    private Finding configuration = Finding.ok("configuration", "");

    public DoctorCommand(Options options, Supplier<List<Options>> commands) {
        this.commands = commands;
        options.synopsis("[OPTIONS]")
                .describe("It transmits nothing over the air. It exits 0 when texts can be sent, otherwise 3.")
                .examples("tms doctor", "tms doctor --cai 13 --station 192.168.20.1");
        link = new LinkOptions(options);
        output = new OutputOptions(options, false);
    }

    /** A broken configuration is a finding here, and no reason to stop. */
    @Override
    public void configure(Options options, Set<String> names, Context context) {
        options.resolve(Configuration.NONE);
        try {
            Configuration read = context.configuration();
            List<Options> models = commands.get();
            models.forEach(model -> model.resolve(read));
            options.resolve(read);
            link.fleet.contacts(context);
            List<String> unused = read.unused(names, models);
            String files = read.files().stream().map(Path::toString).collect(Collectors.joining(", and beneath it "));
            if (files.isEmpty()) {
                files = "the defaults; there is no " + context.configFiles().get(0);
            }
            if (unused.isEmpty()) {
                configuration = Finding.ok("configuration", files);
            } else {
                configuration = Finding.warn("configuration", unused.get(0), "correct or remove that line");
            }
        } catch (IOException | BadInputException e) {
            configuration =
                    Finding.fail("configuration", String.valueOf(e.getMessage()), "correct or remove that setting");
        }
    }

    @Override
    public int run(Context context) throws IOException {
        Printer printer = output.printer(context);
        List<Finding> findings = new ArrayList<>();
        Doctor.examine(
                link.linkConfig(context),
                link.state.named(context),
                context.serviceFolder(),
                configuration,
                finding -> {
                    findings.add(finding);
                    printer.print(new FindingResult(finding));
                });
        return findings.stream().anyMatch(finding -> finding.verdict() == Finding.Verdict.FAIL) ? Exit.FAULT : Exit.OK;
    }
}
