package tms.cli;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.TimeUnit;
import tms.system.Log;
import tms.system.Signals;
import tms.terminal.Exit;

/** The signals of this process. */
final class ProcessSignals implements Signals {
    private static final Log LOG = Log.of(ProcessSignals.class);

    /** After a signal, the time that a command gets to report. */
    private static final int STOP_SECONDS = 15;

    @Override
    public void onStop(Runnable action) {
        Runtime.getRuntime().addShutdownHook(new Thread("tms-stop") {
            @Override
            public void run() {
                runAndLimit(action);
            }
        });
    }

    /** A shutdown hook is not told its signal. The class that is can be named only with a compiler warning. */
    @Override
    public void onInterrupt(Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            Runnable limited = () -> runAndLimit(action);
            MethodHandle run =
                    MethodHandles.lookup().findVirtual(Runnable.class, "run", MethodType.methodType(void.class));
            Object proxy = MethodHandleProxies.asInterfaceInstance(
                    handler, MethodHandles.dropArguments(run.bindTo(limited), 0, signal));
            signal.getMethod("handle", signal, handler)
                    .invoke(null, signal.getConstructor(String.class).newInstance("INT"), proxy);
        } catch (ReflectiveOperationException e) {
            LOG.debug("this Java cannot tell Ctrl-C from other signals: ", e);
        }
    }

    private static void runAndLimit(Runnable action) {
        try {
            action.run();
            TimeUnit.SECONDS.sleep(STOP_SECONDS);
            Runtime.getRuntime().halt(Exit.FAULT);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
