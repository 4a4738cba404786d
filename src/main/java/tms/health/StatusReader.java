package tms.health;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.link.LinkConfig;
import tms.link.LinkState;
import tms.outbox.Outbox;
import tms.outbox.OutboxAdvice;
import tms.outbox.RadioTable;
import tms.protocol.Network;
import tms.sharing.Presence;
import tms.sharing.PresenceFile;
import tms.station.cache.LastHeardStore;
import tms.store.Store;
import tms.strings.Wording;
import tms.system.StateFolder;
import tms.system.Trouble;
import tms.system.TroubleRecord;

/** Gathers a {@link Status}. One object serves one look. */
public final class StatusReader {
    private static final long LOW_SPACE = 50L << 20;
    private static final Pattern NETWORK_FILE_SYSTEM =
            Pattern.compile("(?i)nfs\\d?|cifs|smb\\w*|9p|afs|ceph|davfs|fuse\\.(sshfs|glusterfs|rclone|s3fs)");

    private final Store store;
    private final StateFolder folder;
    private final List<Problem> problems = new ArrayList<>();

    public StatusReader(Store store) {
        this.store = store;
        folder = store.folder();
    }

    /** A running service's own view, which is of its link alone. */
    public Status ofService(Presence service, LinkConfig config) {
        OutboxSummary outbox = readOutbox(config, List.of(service));
        return finish(List.of(service), outbox, null);
    }

    /**
     * All that is in the folder, whichever link it is for.
     *
     * @param contactsFault why this command cannot read the contacts, or empty
     */
    public Status ofFolder(LinkConfig config, StateFolder serviceFolder, String contactsFault) {
        List<Presence> services = PresenceFile.listeners(folder);
        OutboxSummary outbox = readOutbox(config, services);
        if (outbox.waiting() > 0) {
            checkSenders(new OutboxAdvice(folder, serviceFolder));
        }
        if (services.stream()
                .allMatch(service -> service.service().contactsFault().isEmpty())) {
            checkContacts(contactsFault);
        }
        Network network = services.isEmpty()
                ? config.network()
                : new Network(
                        services.get(0).reach().network().cai(),
                        config.network().groupCai());
        LastHeardStore.LastHeard heard = LastHeardStore.list(folder, network, warning -> {}).stream()
                .max(Comparator.comparing(LastHeardStore.LastHeard::time))
                .orElse(null);
        return finish(services, outbox, heard);
    }

    private OutboxSummary readOutbox(LinkConfig config, List<Presence> services) {
        try {
            String link =
                    services.isEmpty() ? config.kind() : services.get(0).reach().link();
            var network = new Network(
                    services.isEmpty()
                            ? config.network().cai()
                            : services.get(0).reach().network().cai(),
                    config.network().groupCai());
            RadioTable.Silence silence =
                    store.read(RadioTable.Silence.NONE, tx -> new RadioTable(tx).silence(folder, link, network));
            OutboxSummary summary = store.read(OutboxSummary.EMPTY, OutboxSummary::read);
            if (silence.isTotal()) {
                add(Trouble.NO_ACKNOWLEDGEMENTS, silence.describe(), config.adviceOnSilentRadios(true));
            }
            return summary;
        } catch (IOException e) {
            add(Trouble.STORE, String.valueOf(e.getMessage()), "run 'tms doctor'");
            return OutboxSummary.EMPTY;
        }
    }

    private void checkSenders(OutboxAdvice advice) {
        try {
            new Outbox(store)
                    .backlogs().stream()
                            .map(backlog -> advice.problemOf(backlog.scope(), backlog.answerPort()))
                            .filter(Objects::nonNull)
                            .distinct()
                            .forEach(problem ->
                                    add(Trouble.NO_SENDER, "texts wait, and " + problem.cause(), problem.fix()));
        } catch (IOException e) {
            add(Trouble.STORE, String.valueOf(e.getMessage()), "run 'tms doctor'");
        }
    }

    private Status finish(List<Presence> services, OutboxSummary outbox, LastHeardStore.@Nullable LastHeard heard) {
        for (Presence service : services) {
            for (LinkState link : service.links()) {
                if (!link.isUp()) {
                    add(
                            Trouble.LINK_DOWN,
                            "the link " + link.name() + " is down",
                            "check its cable or its hotspot, and run 'tms doctor'");
                }
            }
            checkContacts(service.service().contactsFault());
        }
        Duration lateAfter = services.stream()
                .map(service -> service.service().lateAfter())
                .min(Comparator.naturalOrder())
                .orElse(Presence.Service.DEFAULT.lateAfter());
        if (outbox.oldest().compareTo(lateAfter) > 0) {
            add(
                    Trouble.LATE_TEXT,
                    "a text for " + outbox.lines().get(0).first().to() + " has waited "
                            + Wording.duration(outbox.oldest()),
                    "see whether that radio is on; 'tms outbox' lists what waits");
        }
        if (outbox.unanswered() > 0) {
            add(
                    Trouble.UNANSWERED,
                    Wording.count(outbox.unanswered(), "question") + " went unanswered in the last hour",
                    "see who was asked, with 'tms ask --list --all'");
        }
        for (TroubleRecord.Entry entry : new TroubleRecord(folder).recent()) {
            String earlier = entry.count() == 1 ? "" : " (and " + (entry.count() - 1) + " before it)";
            add(
                    entry.kind(),
                    "at " + Wording.time(entry.time().calendar()) + " " + entry.message() + earlier,
                    entry.kind().fix());
        }
        checkDisk();
        return new Status(
                folder, services, outbox, heard, problems.stream().distinct().toList());
    }

    private void checkContacts(String fault) {
        if (!fault.isEmpty()) {
            add(Trouble.CONTACTS, fault, "correct the file, and check it with 'tms contacts'");
        }
    }

    private void checkDisk() {
        Path existing = folder.path();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        try {
            FileStore disk = Files.getFileStore(existing);
            problems.addAll(ofDisk(disk.getTotalSpace() == 0 ? Long.MAX_VALUE : disk.getUsableSpace(), disk.type()));
        } catch (IOException e) {
            // Some containers hide their mounts, which is no fault of the store.
        }
    }

    static List<Problem> ofDisk(long freeBytes, String fileSystem) {
        List<Problem> found = new ArrayList<>();
        if (freeBytes < LOW_SPACE) {
            found.add(new Problem(
                    Trouble.DISK_FULL,
                    "the store's disk has only " + (freeBytes >> 20) + " MiB free",
                    "make room on it"));
        }
        if (NETWORK_FILE_SYSTEM.matcher(fileSystem).matches()) {
            found.add(new Problem(
                    Trouble.NETWORK_STORE,
                    "the store is on a network file system (" + fileSystem + "), where its locks are not safe",
                    "use a local folder, with --state"));
        }
        return found;
    }

    void add(Trouble kind, String message, String fix) {
        problems.add(new Problem(kind, message, fix));
    }
}
