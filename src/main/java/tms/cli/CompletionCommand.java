package tms.cli;

import java.util.List;
import java.util.function.Supplier;
import tms.cli.help.Completions;
import tms.option.Command;
import tms.option.Context;
import tms.option.Options;
import tms.option.Values;
import tms.strings.BadInputException;
import tms.terminal.Exit;

/** {@code tms completion}. */
public final class CompletionCommand implements Command {
    private final Values.Kind<Completions.Shell> shells = Values.oneOf(Completions.Shell.values());
    private final List<String> words;
    private final Supplier<List<Options>> commands;

    public CompletionCommand(Options options, Supplier<List<Options>> commands) {
        this.commands = commands;
        options.synopsis("bash|zsh|fish")
                .describe("The .deb installs these by itself.")
                .examples(
                        "source <(tms completion bash)",
                        "tms completion zsh > \"${fpath[1]}/_tms\"",
                        "tms completion fish > ~/.config/fish/completions/tms.fish");
        words = options.words("SHELL", shells.choices());
    }

    @Override
    public int run(Context context) {
        if (words.size() != 1) {
            throw new BadInputException("name one shell: bash, zsh or fish");
        }
        context.terminal().write(Completions.script(shells.parse(words.get(0)), commands.get()));
        return Exit.OK;
    }
}
