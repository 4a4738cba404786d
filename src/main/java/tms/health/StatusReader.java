package tms.health;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tms.alarm.QuestionStep;
import tms.link.LinkConfig;
import tms.link.LinkState;
import tms.message.Contacts;
import tms.outbox.Backlog;
import tms.outbox.Outbox;
import tms.outbox.OutboxAdvice;
import tms.outbox.RadioTable;
import tms.protocol.Network;
import tms.sharing.Presence;
import tms.sharing.PresenceFile;
import tms.sharing.SharedLink;
import tms.station.cache.LastHeardStore;
import tms.store.Store;
import tms.strings.Wording;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.Trouble;
import tms.system.TroubleRecord;

/**
 * Gathers a {@link Status} from the record of trouble, from what the running processes say, and from the store. One
 * object serves one look.
 */
public final class StatusReader {
    private static final long LOW_SPACE = 50L << 20;
    private static final Pattern NETWORK_FILE_SYSTEM =
            Pattern.compile("(?i)nfs\\d?|cifs|smb\\w*|9p|afs|ceph|davfs|fuse\\.(sshfs|glusterfs|rclone|s3fs)");

    private final Store store;
    private final StateFolder folder;
    private final MachineClock clock;
    private final Set<Finding> problems = new LinkedHashSet<>();
    private OutboxSummary outbox = OutboxSummary.EMPTY;
    private boolean isStoreReadable;

    public StatusReader(Store store) {
        this.store = store;
        folder = store.folder();
        clock = store.machineClock();
    }

    /** A running service's own view, which is of its link alone. It watches the store itself, so this waits for nothing. */
    public Status ofService(Presence service, LinkConfig config) {
        List<Presence> services = List.of(service);
        service.service().faults().forEach(this::add);
        readRecords();
        readOutbox(config, services);
        return finish(services, null);
    }

    /**
     * All that is in the folder, whichever link it is for.
     *
     * @param known what this command has found wrong with its own settings and contacts
     */
    public Status ofFolder(LinkConfig config, StateFolder serviceFolder, List<Presence.Fault> known) {
        List<Presence> services = PresenceFile.listeners(folder);
        readRecords();
        // A service's word on the contacts says more: which of them it uses.
        known.stream()
                .filter(fault -> fault.kind() != Trouble.CONTACTS || !has(fault.kind()))
                .forEach(this::add);
        if (!has(Trouble.STALLED)) {
            Optional.ofNullable(SharedLink.probeOwner(folder, config)).ifPresent(this::add);
        }
        readOutbox(config, services);
        try {
            if (outbox.waiting() > 0) {
                checkSenders(new OutboxAdvice(folder, serviceFolder));
            }
            if (!has(Trouble.STORE)) {
                store.checkPages();
                store.checkWriting();
            }
        } catch (IOException e) {
            addStoreFault(e);
        }
        LastHeardStore.LastHeard heard = LastHeardStore.list(folder, network(config, services), warning -> {}).stream()
                .max(Comparator.comparing(LastHeardStore.LastHeard::time))
                .orElse(null);
        return finish(services, heard);
    }

    /** Neither of them needs the store. */
    private void readRecords() {
        PresenceFile.faults(folder, clock).forEach(this::add);
        for (TroubleRecord.Entry entry : new TroubleRecord(folder, clock).recent()) {
            String earlier = entry.count() == 1 ? "" : " (and " + (entry.count() - 1) + " before it)";
            add(entry.kind(), "at " + Wording.time(entry.time().calendar()) + " " + entry.message() + earlier);
        }
    }

    /** A running service knows the network better than this command's settings do. */
    private static Network network(LinkConfig config, List<Presence> services) {
        return services.isEmpty() ? config.network() : services.get(0).reach().network();
    }

    private void readOutbox(LinkConfig config, List<Presence> services) {
        String link =
                services.isEmpty() ? config.kind() : services.get(0).reach().link();
        try {
            RadioTable.Silence silence = store.read(
                    RadioTable.Silence.NONE, tx -> new RadioTable(tx).silence(folder, link, network(config, services)));
            outbox = store.read(OutboxSummary.EMPTY, OutboxSummary::read);
            isStoreReadable = true;
            if (silence.isTotal()) {
                problems.add(Finding.problem(
                        Trouble.NO_ACKNOWLEDGEMENTS, silence.describe(), config.adviceOnSilentRadios(true)));
            }
        } catch (IOException e) {
            addStoreFault(e);
        }
    }

    private void checkSenders(OutboxAdvice advice) throws IOException {
        for (Backlog backlog : new Outbox(store).backlogs()) {
            OutboxAdvice.Problem problem = advice.problemOf(backlog.scope(), backlog.answerPort());
            if (problem != null) {
                problems.add(Finding.problem(Trouble.NO_SENDER, "texts wait, and " + problem.cause(), problem.fix()));
            }
        }
    }

    private Status finish(List<Presence> services, LastHeardStore.@Nullable LastHeard heard) {
        for (Presence service : services) {
            for (LinkState link : service.links()) {
                if (!link.isUp()) {
                    add(Trouble.LINK_DOWN, "the link " + link.name() + " is down");
                }
            }
        }
        Duration lateAfter = services.stream()
                .map(service -> service.service().lateAfter())
                .min(Comparator.naturalOrder())
                .orElse(Presence.Service.DEFAULT.lateAfter());
        if (outbox.oldest().compareTo(lateAfter) > 0) {
            add(
                    Trouble.LATE_TEXT,
                    "a text for " + outbox.lines().get(0).first().to() + " has waited "
                            + Wording.duration(outbox.oldest()));
        }
        OutboxSummary.Line lost = outbox.lost();
        if (lost != null) {
            add(
                    Trouble.LOST_TEXT,
                    Wording.count(lost.count(), "text")
                            + " expired, went unconfirmed or met a rejection in the last hour, the first for "
                            + lost.first().to());
        }
        for (QuestionStep reply : outbox.replies()) {
            add(
                    Trouble.REPLIED,
                    "at " + Wording.time(reply.time()) + " "
                            + Wording.party(reply.target(), reply.nameIn(Contacts.NONE)) + " replied to a roll call: "
                            + reply.detail());
        }
        if (outbox.unanswered() > 0) {
            add(
                    Trouble.UNANSWERED,
                    Wording.count(outbox.unanswered(), "question") + " went unanswered in the last hour");
        }
        checkDisk();
        return new Status(folder, services, outbox, isStoreReadable, heard, List.copyOf(problems));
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

    static List<Finding> ofDisk(long freeBytes, String fileSystem) {
        List<Finding> found = new ArrayList<>();
        if (freeBytes < LOW_SPACE) {
            found.add(
                    Finding.problem(Trouble.DISK_FULL, "the store's disk has only " + (freeBytes >> 20) + " MiB free"));
        }
        if (NETWORK_FILE_SYSTEM.matcher(fileSystem).matches()) {
            found.add(Finding.problem(
                    Trouble.NETWORK_STORE,
                    "the store is on a network file system (" + fileSystem + "), where its locks are not safe"));
        }
        return found;
    }

    /** A service may have said the same in other words. */
    private void addStoreFault(IOException fault) {
        if (!has(Trouble.STORE)) {
            add(Trouble.STORE, String.valueOf(fault.getMessage()));
        }
    }

    private boolean has(Trouble kind) {
        return problems.stream().anyMatch(problem -> problem.check().equals(Wording.key(kind)));
    }

    private void add(Presence.Fault fault) {
        add(fault.kind(), fault.message());
    }

    private void add(Trouble kind, String message) {
        problems.add(Finding.problem(kind, message));
    }
}
