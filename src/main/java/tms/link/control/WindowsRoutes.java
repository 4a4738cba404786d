package tms.link.control;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tms.protocol.Ipv4;
import tms.system.windows.Win32;

/** Windows' routes and interfaces, from the tables of the IP Helper API. An interface is named by its first address. */
record WindowsRoutes(List<Route> routes, Map<String, Adapter> adapters) {
    private static final int ROUTE_SIZE = 56;
    private static final int ADDRESS_SIZE = 24;
    private static final int TOO_SMALL = 122;
    private static final int DIRECT = 3;
    private static final int DISCONNECTED = 8;

    /** Without JNA there are none, so that the guard lets nothing through. */
    static WindowsRoutes read() {
        return parse(table("GetIpForwardTable"), table("GetIpAddrTable"));
    }

    private static byte[] table(String function) {
        int[] size = {4096};
        for (int result = TOO_SMALL; result == TOO_SMALL && Win32.available(); ) {
            byte[] table = new byte[size[0]];
            result = Win32.call(Win32.ipHelper(function), table, size, 0);
            if (result == 0) {
                return table;
            }
        }
        return new byte[4];
    }

    /** Reads a MIB_IPFORWARDTABLE and a MIB_IPADDRTABLE. Numbers are little-endian, and addresses big-endian. */
    static WindowsRoutes parse(byte[] forwardTable, byte[] addressTable) {
        Map<Integer, Adapter> byIndex = new HashMap<>();
        for (ByteBuffer row : rows(addressTable, ADDRESS_SIZE)) {
            Adapter earlier = byIndex.get(row.getInt(4));
            List<Integer> addresses = new ArrayList<>(earlier == null ? List.of() : earlier.addresses());
            addresses.add(address(row, 0));
            byIndex.put(row.getInt(4), new Adapter(row.getInt(4), addresses, (row.getShort(22) & DISCONNECTED) == 0));
        }
        List<Route> routes = new ArrayList<>();
        Map<String, Adapter> adapters = new HashMap<>();
        for (ByteBuffer row : rows(forwardTable, ROUTE_SIZE)) {
            Adapter adapter = byIndex.get(row.getInt(16));
            String device;
            if (adapter == null) {
                device = "interface " + row.getInt(16);
            } else {
                device = Ipv4.format(adapter.addresses().get(0));
            }
            boolean onLink = row.getInt(20) == DIRECT
                    || (adapter != null && adapter.addresses().contains(address(row, 12)));
            routes.add(new Route(
                    address(row, 0),
                    Integer.bitCount(row.getInt(4)),
                    onLink ? 0 : address(row, 12),
                    device,
                    Integer.toUnsignedLong(row.getInt(36)),
                    false));
            if (adapter != null) {
                adapters.put(device, adapter);
            }
        }
        return new WindowsRoutes(routes, adapters);
    }

    private static List<ByteBuffer> rows(byte[] bytes, int size) {
        var table = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        List<ByteBuffer> rows = new ArrayList<>();
        for (int i = 0; i < table.getInt(0); i++) {
            rows.add(table.slice(4 + i * size, size).order(ByteOrder.LITTLE_ENDIAN));
        }
        return rows;
    }

    private static int address(ByteBuffer row, int at) {
        return Integer.reverseBytes(row.getInt(at));
    }
}
