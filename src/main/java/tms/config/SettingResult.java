package tms.config;

import java.util.List;
import tms.strings.SafeText;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.TableRow;

/** A line of {@code tms config}. */
public record SettingResult(SettingsInForce.Entry setting) implements TableRow {
    @Override
    public void write(JsonLine row) {
        row.put("key", setting.key())
                .put("value", setting.value())
                .put("source", setting.source())
                .put("error", setting.fault());
    }

    @Override
    public List<String> cells(Palette palette) {
        String value = setting.value().isEmpty() ? "-" : SafeText.line(setting.value());
        return List.of(SafeText.line(setting.key()), value, SafeText.line(setting.source()));
    }
}
