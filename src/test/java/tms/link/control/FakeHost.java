package tms.link.control;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tms.Bytes;
import tms.protocol.Ipv4;
import tms.protocol.Network;
import tms.system.Platform;

/** A machine whose network is given as data. */
public final class FakeHost implements Host {
    public final Set<String> down = new HashSet<>();
    public final Map<String, Integer> addresses = new HashMap<>();

    /** The number of each interface that does not have 1. */
    final Map<String, Integer> indexes = new HashMap<>();

    /** The interface that a rule sends everything by, whatever the table says. */
    public String policy;

    private final RouteTable table;

    public FakeHost(RouteTable table) {
        this.table = table;
        for (Route route : table.routes()) {
            addresses.putIfAbsent(route.device(), 0x0A000001 + addresses.size());
            if (route.gateway() == 0 && route.prefix() == 24) {
                addresses.put(route.device(), route.destination() + 2);
            }
        }
    }

    /** Routes as "network/prefix gateway device metric", put in the form of /proc/net/route. */
    public static FakeHost linux(String... routes) {
        var text = new StringBuilder(
                "Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\tWindow\tIRTT\n");
        for (String route : routes) {
            String[] words = route.split("[ /]");
            int mask = (int) (-1L << (32 - Integer.parseInt(words[1])));
            text.append(String.join(
                    "\t",
                    words[3],
                    hex(Ipv4.parse(words[0])),
                    hex(Ipv4.parse(words[2])),
                    "0003",
                    "0",
                    "0",
                    words[4],
                    hex(mask),
                    "0\t0\t0  \n"));
        }
        return new FakeHost(RouteTable.parse(Platform.LINUX, text.toString()));
    }

    private static String hex(int address) {
        return Bytes.hex(ByteBuffer.allocate(4)
                .order(ByteOrder.nativeOrder())
                .putInt(address)
                .array());
    }

    /** With no station, the table decides. */
    public RouteGuard guard(String station) {
        return new RouteGuard(this, Network.DEFAULT, station == null ? 0 : Ipv4.parse(station), false);
    }

    @Override
    public RouteTable table() {
        return table;
    }

    @Override
    public Adapter adapter(String device) {
        return new Adapter(indexes.getOrDefault(device, 1), List.of(addresses.get(device)), !down.contains(device));
    }

    @Override
    public int source(int address) {
        Route route = table.lookup(address);
        return policy != null ? addresses.get(policy) : route == null ? 0 : addresses.get(route.device());
    }

    @Override
    public boolean canChoose(Adapter adapter) {
        return table.platform() == Platform.LINUX;
    }
}
