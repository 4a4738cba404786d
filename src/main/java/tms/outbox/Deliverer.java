package tms.outbox;

import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.link.Link;
import tms.link.LinkConfig;
import tms.link.LinkSet;
import tms.protocol.Network;
import tms.sharing.DeliverySettings;
import tms.system.FolderLock;
import tms.system.StateFolder;

/**
 * What a running command is able to deliver. It is published in the name of a file that the command keeps locked, so
 * that other commands can tell without asking it, or loading SQLite.
 *
 * @param id tells it from every other deliverer
 * @param stations the control stations that it uses
 * @param onlyAnswerPort see {@link LinkConfig#onlyAnswerPort}
 */
public record Deliverer(
        long id, DeliverySettings.Work work, String link, Network network, int onlyAnswerPort, List<Integer> stations) {
    private static final String PREFIX = "dispatcher_";
    private static final String SUFFIX = ".lock";

    /** A file that nobody holds is deleted only at this age, since its maker may be about to lock it. */
    private static final Duration STALE = Duration.ofMinutes(1);

    public static Deliverer of(long id, DeliverySettings.Work work, LinkSet links) {
        List<Integer> stations = new ArrayList<>();
        for (Link link : links.all()) {
            int station = link.station();
            if (station != 0) {
                stations.add(station);
            }
        }
        LinkConfig config = links.config();
        return new Deliverer(id, work, config.kind(), config.network(), config.onlyAnswerPort(), stations);
    }

    /**
     * Why it leaves a text alone, or nothing if it delivers it.
     *
     * @param answerPort the port to which the text's acknowledgement belongs, or 0 if it asks for none
     */
    public @Nullable String reasonToLeave(Scope scope, int answerPort) {
        if (!includes(scope)) {
            return work == DeliverySettings.Work.TEXTS ? "does not listen for answers" : "only asks a question";
        }
        if (!link.equals(scope.link())) {
            return "uses a " + link.replace('-', ' ') + " link";
        }
        if (network.cai() != scope.cai()) {
            return "has --cai " + network.cai();
        }
        if (scope.isForTalkgroups() && network.groupCai() != scope.groupCai()) {
            return "has --group-cai " + network.groupCai();
        }
        if (!scope.stations().isEmpty() && Collections.disjoint(stations, scope.stations())) {
            return "does not use that station";
        }
        if (answerPort != 0 && onlyAnswerPort != 0 && answerPort != onlyAnswerPort) {
            return "would not hear the acknowledgement, since its --local-port is not " + answerPort;
        }
        return null;
    }

    private boolean includes(Scope scope) {
        return work == DeliverySettings.Work.ALL || scope.isForQuestion() == (work == DeliverySettings.Work.QUESTIONS);
    }

    String fileName() {
        var name = new StringJoiner("_", PREFIX, SUFFIX);
        name.add(Long.toString(id));
        name.add(work.name());
        name.add(link);
        name.add(Integer.toString(network.cai()));
        name.add(Integer.toString(network.groupCai()));
        name.add(Integer.toString(onlyAnswerPort));
        for (int station : stations) {
            name.add(Integer.toHexString(station));
        }
        return name.toString();
    }

    private static @Nullable Deliverer parse(String fileName) {
        String[] parts = fileName.substring(PREFIX.length(), fileName.length() - SUFFIX.length())
                .split("_", -1);
        if (parts.length < 6) {
            return null;
        }
        try {
            List<Integer> stations = new ArrayList<>();
            for (int i = 6; i < parts.length; i++) {
                stations.add(Integer.parseUnsignedInt(parts[i], 16));
            }
            var work = DeliverySettings.Work.valueOf(parts[1]);
            var network = new Network(Integer.parseInt(parts[3]), Integer.parseInt(parts[4]));
            return new Deliverer(
                    Long.parseLong(parts[0]), work, parts[2], network, Integer.parseInt(parts[5]), stations);
        } catch (IllegalArgumentException e) {
            return null; // tms did not make that file
        }
    }

    /** The deliverers that are running. The files that killed ones have left are deleted. */
    public static List<Deliverer> running(StateFolder folder) {
        List<Deliverer> running = new ArrayList<>();
        for (String name : folder.list(PREFIX, SUFFIX)) {
            Deliverer deliverer = parse(name);
            if (deliverer != null && isHeld(folder, name)) {
                running.add(deliverer);
            } else {
                File file = folder.resolve(name).toFile();
                if (Math.abs(System.currentTimeMillis() - file.lastModified()) > STALE.toMillis()) {
                    file.delete();
                }
            }
        }
        return running;
    }

    private static boolean isHeld(StateFolder folder, String name) {
        try {
            return FolderLock.isTaken(folder, name);
        } catch (IOException e) {
            return false;
        }
    }
}
