package tms.sharing;

import tms.station.Scheduler;
import tms.system.EventLoop;
import tms.system.MachineClock;
import tms.system.StateFolder;
import tms.system.Worker;

/**
 * What the port's owner lends to a dispatcher.
 *
 * @param loop the thread that steps the scheduler, on which the dispatcher runs
 * @param worker does all that waits for the database
 */
public record DispatchContext(
        StateFolder folder, Scheduler scheduler, EventLoop loop, Worker worker, MachineClock clock) {}
