package tms.page;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import tms.system.NativeLibraries;
import tms.system.Platform;

/** A serial port at 9600 baud, 8N1, without flow control. */
final class SerialLine implements EncoderLine {
    /** The finest timeout that POSIX serial ports have. The caller's own loop keeps the real deadline. */
    private static final int POLL_MILLIS = 100;

    private final SerialPort port;

    SerialLine(String device) throws IOException {
        // Given a path that does not exist, the library would try the same name under /dev.
        if (device.contains("/") && !new File(device).exists()) {
            throw new IOException("there is no serial port " + device + "; check --device");
        }
        try {
            loadLibrary();
            port = SerialPort.getCommPort(device);
        } catch (SerialPortInvalidPortException | LinkageError e) {
            throw new IOException("cannot use the serial port " + device + ": " + e.getMessage(), e);
        }
        port.setComPortParameters(9600, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
        port.setFlowControl(SerialPort.FLOW_CONTROL_DISABLED);
        port.setComPortTimeouts(
                SerialPort.TIMEOUT_READ_SEMI_BLOCKING | SerialPort.TIMEOUT_WRITE_BLOCKING, POLL_MILLIS, 0);
        if (!port.openPort()) {
            throw new IOException("cannot open the serial port " + device + " (error " + port.getLastErrorCode()
                    + "); it may be in use"
                    + (Platform.current() == Platform.LINUX ? ", or need membership of the dialout group" : ""));
        }
    }

    /** The library unpacks itself for all to write, under these two folders, and loads whatever it finds there. */
    private static void loadLibrary() throws IOException {
        NativeLibraries.inPrivateFolder(folder -> {
            String temporary = System.setProperty("java.io.tmpdir", folder.toString());
            String home = System.setProperty("user.home", folder.toString());
            try {
                SerialPort.getVersion();
            } finally {
                System.setProperty("java.io.tmpdir", temporary);
                System.setProperty("user.home", home);
            }
        });
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        if (port.writeBytes(bytes, bytes.length) != bytes.length) {
            throw new IOException("the serial port took only part of the packet");
        }
    }

    @Override
    public int read(Duration timeout) throws IOException {
        byte[] one = new byte[1];
        int count = port.readBytes(one, 1);
        if (count < 0) {
            throw new IOException("the serial port has gone");
        }
        return count == 0 ? -1 : one[0] & 255;
    }

    @Override
    public void close() {
        port.closePort();
    }
}
