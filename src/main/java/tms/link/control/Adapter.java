package tms.link.control;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tms.link.Sockets;

/**
 * A network interface.
 *
 * @param index the system's number for it
 * @param addresses this PC's addresses on it
 * @param up whether it is switched on and has a carrier
 */
public record Adapter(int index, List<Integer> addresses, boolean up) {
    static @Nullable Adapter named(String device) {
        try {
            NetworkInterface found = NetworkInterface.getByName(device);
            if (found == null) {
                return null;
            }
            List<Integer> addresses = new ArrayList<>();
            for (InetAddress address : Collections.list(found.getInetAddresses())) {
                if (address instanceof Inet4Address) {
                    addresses.add(Sockets.address(address));
                }
            }
            return new Adapter(found.getIndex(), addresses, found.isUp());
        } catch (SocketException e) {
            return null; // it has just gone
        }
    }
}
