package tms.listen.hook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HookCommandTest {
    @TempDir
    Path here;

    @TempDir
    Path tools;

    private List<String> command(String line, String policy) {
        return HookCommand.onWindows(line, here, List.of(tools.toString()), () -> policy);
    }

    @Test
    void onWindowsOnlyANameWithAnExtensionIsSoughtInTheCurrentFolder() throws IOException {
        Path local = Files.writeString(here.resolve("my hook.CMD"), "@echo hi");
        Path tool = Files.writeString(tools.resolve("sort.exe"), "MZ");
        Files.writeString(here.resolve("sort.bat"), "@echo stray");
        assertThat(command("\"my hook.CMD\" C:\\logs", "")).containsExactly(local.toString(), "C:\\logs");
        assertThat(command("sort", "")).containsExactly(tool.toString());
        assertThatThrownBy(() -> command("missing.cmd", "")).hasMessageContaining("was not found");
    }

    @Test
    void aScriptRunsUnderPowerShellsPolicy() throws IOException {
        Path script = Files.writeString(here.resolve("hook.ps1"), "'hi'");
        assertThat(command("hook.ps1 a", "RemoteSigned"))
                .containsExactly("powershell.exe", "-NoProfile", "-NonInteractive", "-File", script.toString(), "a");
        assertThatThrownBy(() -> command("hook.ps1", "Restricted")).hasMessageContaining("Set-ExecutionPolicy");
        assertThatThrownBy(() -> command("hook.ps1", "")).hasMessageContaining("needs PowerShell");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hook.py", "broken.exe"})
    void aFileThatWindowsCannotStartIsRefused(String name) throws IOException {
        Files.writeString(here.resolve(name), "print(1)");
        assertThatThrownBy(() -> command(name, "")).hasMessageContaining("is no .exe");
    }
}
