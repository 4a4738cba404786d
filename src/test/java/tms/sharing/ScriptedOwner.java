package tms.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import tms.system.StateFolder;

/** Holds a port's socket in the owner's place. It says to one command what the test tells it to. */
final class ScriptedOwner implements AutoCloseable {
    private final Selector selector = Selector.open();
    private final OwnerElection election;
    private IpcChannel channel;

    ScriptedOwner(StateFolder folder, String link) throws IOException {
        election = new OwnerElection(folder, link);
        assertThat(election.claim()).isTrue();
    }

    private IpcChannel channel() throws IOException {
        if (channel == null) {
            SocketChannel socket = election.server().accept();
            channel = new IpcChannel(socket, socket, selector, InstantSource.system());
        }
        return channel;
    }

    void say(IpcMessage... messages) throws IOException {
        for (IpcMessage message : messages) {
            channel().send(message);
        }
        channel().flush();
    }

    /** What the command has said since the last call. */
    List<IpcMessage> heard() throws IOException {
        List<IpcMessage> messages = new ArrayList<>();
        for (IpcMessage message = channel().receive();
                message != null;
                message = channel().receive()) {
            messages.add(message);
        }
        return messages;
    }

    /** Ends the connection, as when an owner is killed, and takes the command's next one. */
    void hangUp() throws IOException {
        channel().close();
        selector.selectNow(); // a channel that is still registered does not really close
        channel = null;
    }

    /** Makes way for the next owner, and stays connected. */
    void release() throws IOException {
        election.release();
    }

    @Override
    public void close() throws IOException {
        selector.close();
        if (channel != null) {
            channel.close();
        }
        election.close();
    }
}
