package tms.contacts;

import tms.protocol.Ipv4;
import tms.protocol.Target;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Result;

/** A target with its address. People are shown the half that they did not type. */
public record AddressResult(Target target, int address, boolean showAddress) implements Result {
    @Override
    public void write(JsonLine row) {
        row.put("target", target.toString()).putId("to", target);
        row.put("group", target.isGroup()).put("ip", Ipv4.format(address));
    }

    @Override
    public String plain(Palette palette) {
        return showAddress ? Ipv4.format(address) : target.toString();
    }
}
