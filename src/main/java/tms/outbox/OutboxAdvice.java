package tms.outbox;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.link.sim.SimConfig;
import tms.sharing.DeliverySettings;
import tms.sharing.Presence;
import tms.sharing.PresenceFile;
import tms.strings.Notices;
import tms.system.StateFolder;
import tms.system.TmsProcesses;

/** Says why waiting texts will not be delivered as things stand. */
public final class OutboxAdvice {
    /** Why some texts wait in vain, and what to do about it. */
    public record Problem(String cause, String fix) {}

    private final StateFolder folder;
    private final StateFolder serviceFolder;
    private final List<Presence> deliverers;

    /** The service's folder is where the machine's own listener would be, which delivers no other folder's texts. */
    public OutboxAdvice(StateFolder folder, StateFolder serviceFolder) {
        this.folder = folder;
        this.serviceFolder = serviceFolder;
        deliverers = PresenceFile.running(folder);
        // An ask ends with its own question, and so cannot be relied on for another.
        deliverers.removeIf(deliverer -> deliverer.reach().work() == DeliverySettings.Work.QUESTIONS);
    }

    /** Returns null if a running command delivers these texts. A talkgroup text needs each of its stations. */
    public @Nullable Problem problemOf(Scope scope, int answerPort) {
        if (!scope.isForTalkgroups() || scope.stations().size() < 2) {
            return problemOfOneWay(scope, answerPort);
        }
        for (int station : scope.stations()) {
            Problem problem = problemOfOneWay(scope.withStation(station), answerPort);
            if (problem != null) {
                return problem;
            }
        }
        return null;
    }

    private @Nullable Problem problemOfOneWay(Scope scope, int answerPort) {
        String reason = null;
        for (Presence deliverer : deliverers) {
            reason = scope.reasonToLeave(deliverer.reach(), answerPort);
            if (reason == null) {
                return null;
            }
        }
        // Without --sim, the advice for a rehearsal would start a real service.
        String trial = scope.link().equals(SimConfig.KIND) ? " --sim" : "";
        String commands =
                "'tms listen" + trial + "'" + (scope.isForQuestion() ? "" : " or 'tms outbox run" + trial + "'");
        if (reason != null) {
            return new Problem(
                    "the running tms does not deliver texts for " + scope + ": it " + reason,
                    "start " + commands
                            + " with the options that they were queued with, or cancel and queue them anew");
        }
        if (trial.isEmpty() && isServiceRunning()) {
            return new Problem(
                    "the machine's service delivers only the outbox in " + serviceFolder + ", and this is " + folder,
                    "join the group tms and queue with --state " + serviceFolder + ", or start " + commands);
        }
        if (scope.isForQuestion()) {
            return new Problem("no listener is running to ask the question and hear its answer", "start " + commands);
        }
        return new Problem("nothing is running to deliver the outbox", "start " + commands);
    }

    /** Someone who is no member cannot look into the service's folder, but can see its process. */
    private boolean isServiceRunning() {
        if (!serviceFolder.isShared() || serviceFolder.path().equals(folder.path())) {
            return false;
        }
        if (Files.isWritable(serviceFolder.path())) {
            return !PresenceFile.running(serviceFolder).isEmpty();
        }
        return TmsProcesses.isListeningAsOwnerOf(serviceFolder.path());
    }

    /**
     * Throws if this folder is only a stand-in for the service's, which this user cannot write. Nobody reads a warning
     * to a mail server. A service that is just restarting counts too, unless this folder has a deliverer of its own.
     */
    public void refuseInPlaceOfService() throws IOException {
        boolean shutOut = serviceFolder.isShared() && !Files.isWritable(serviceFolder.path());
        if (shutOut && (deliverers.isEmpty() || isServiceRunning())) {
            throw new IOException(
                    "cannot write to " + serviceFolder + ", the outbox of the machine's service; nothing was queued.\n"
                            + "Run this as the user tms, or name another outbox with --state.");
        }
    }

    /** Warns once of each problem among some waiting texts. */
    public void warn(Collection<Backlog> backlogs, Notices notices) {
        Set<String> warnings = new LinkedHashSet<>();
        for (Backlog backlog : backlogs) {
            Problem problem = problemOf(backlog.scope(), backlog.answerPort());
            if (problem != null) {
                warnings.add(problem.cause + "; " + problem.fix);
            }
        }
        warnings.forEach(notices::warn);
    }
}
