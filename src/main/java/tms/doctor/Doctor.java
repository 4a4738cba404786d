package tms.doctor;

import java.util.ArrayList;
import java.util.List;
import tms.link.LinkPlan;
import tms.link.control.ControlPlan;
import tms.link.control.LiveHost;
import tms.link.control.RouteGuard;
import tms.protocol.Port;
import tms.sharing.MeetingPlace;
import tms.system.StateFolder;

/** Checks the set-up. It transmits nothing over the air. */
public final class Doctor {
    private Doctor() {}

    /** The finding on the configuration is the caller's, who has read it. */
    public static List<Finding> examine(LinkPlan plan, StateFolder folder, Finding configuration) {
        List<Finding> findings = new ArrayList<>();
        if (plan instanceof ControlPlan control) {
            findings.addAll(controlStations(control, new MeetingPlace(folder, plan)));
        }
        findings.add(MachineChecks.state(folder));
        findings.add(configuration);
        findings.add(MachineChecks.locale(System.getProperty("sun.jnu.encoding", "")));
        return findings;
    }

    private static List<Finding> controlStations(ControlPlan plan, MeetingPlace place) {
        List<Finding> findings = new ArrayList<>();
        List<RouteGuard> guards = plan.guards(new LiveHost(plan.bind()));
        for (RouteGuard guard : guards) {
            findings.addAll(RouteChecks.of(guard));
        }
        if (!plan.network().isLoopback()) {
            findings.addAll(StationChecks.of(guards, StationChecks::filter));
        }
        findings.addAll(MachineChecks.echo(guards, plan.bind()));
        findings.add(MachineChecks.port(place, plan.localPort(Port.TMS)));
        return findings;
    }
}
