package tms.rehearsal;

import java.util.List;
import tms.link.sim.SimulatedAir;
import tms.message.Contacts;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.TableRow;

/** What a simulated radio shows. */
public record ScreenResult(SimulatedAir.Entry entry, Contacts contacts) implements TableRow {
    @Override
    public void write(JsonLine row) {
        row.put("type", "screen");
        row.putTime("time", entry.time());
        row.putParty("to", entry.radio(), contacts);
        row.put("group", entry.radio().isGroup());
        row.put("shows", entry.text());
    }

    @Override
    public List<String> cells(Palette palette) {
        return List.of(
                Wording.time(entry.time()),
                "[sim] " + Wording.party(entry.radio(), contacts.name(entry.radio())) + " shows: "
                        + SafeText.line(entry.text()));
    }
}
