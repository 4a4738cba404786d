package tms.input;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import tms.feature.outbox.QueueOptions;
import tms.link.Sockets;
import tms.message.Format;
import tms.message.Targets;
import tms.strings.BadInputException;
import tms.strings.Choices;
import tms.strings.SafeText;

/** The kinds of value that options take. They are classes, since each lambda costs start-up time. */
public final class Values {
    private Values() {}

    /** A kind of value. */
    public interface Kind<T> {
        /** Throws an {@link BadInputException} that names the text and what would do. */
        T parse(String text);

        /** Every value, where there are few. */
        default List<String> choices() {
            return List.of();
        }
    }

    public static Kind<String> text() {
        return new Kind<>() {
            @Override
            public String parse(String text) {
                return text;
            }
        };
    }

    public static Kind<Boolean> flag() {
        return new Kind<>() {
            @Override
            public Boolean parse(String text) {
                return switch (text.toLowerCase(Locale.ROOT)) {
                    case "true", "yes", "on", "1", "" -> true;
                    case "false", "no", "off", "0" -> false;
                    default -> throw refuse(text, "true or false");
                };
            }
        };
    }

    public static Kind<Integer> number(int least, int most) {
        return new Kind<>() {
            @Override
            public Integer parse(String text) {
                try {
                    int value = Integer.parseInt(text);
                    if (value >= least && value <= most) {
                        return value;
                    }
                } catch (NumberFormatException e) {
                    // refused below
                }
                throw refuse(text, "a whole number from " + least + " to " + most);
            }
        };
    }

    public static Kind<Duration> seconds() {
        return new Kind<>() {
            @Override
            public Duration parse(String text) {
                try {
                    int unit = text.isEmpty() ? -1 : "smhd".indexOf(text.charAt(text.length() - 1));
                    String number = unit < 0 ? text : text.substring(0, text.length() - 1);
                    double seconds = 0;
                    if (!number.isEmpty() && number.charAt(number.length() - 1) <= '9') {
                        seconds = Double.parseDouble(number) * new int[] {1, 1, 60, 3600, 86_400}[unit + 1];
                    }
                    if (seconds >= 0.001 && seconds <= 1e9) {
                        return Duration.ofMillis(Math.round(seconds * 1000));
                    }
                } catch (NumberFormatException e) {
                    // refused below
                }
                throw refuse(text, "a time above 0, such as 20, 0.5, 90s, 30m, 8h or 2d");
            }
        };
    }

    /** A time, or "off", which is zero. */
    public static Kind<Duration> secondsOrOff() {
        return new Kind<>() {
            @Override
            public Duration parse(String text) {
                boolean off = List.of("off", "no", "false", "0", "").contains(text.toLowerCase(Locale.ROOT));
                return off ? Duration.ZERO : seconds().parse(text);
            }
        };
    }

    /** A moment in the past: a time before now, or a local date with or without a time of day. */
    public static Kind<Instant> since() {
        return new Kind<>() {
            @Override
            public Instant parse(String text) {
                try {
                    if (text.indexOf('-') < 1) {
                        return Instant.now().minus(seconds().parse(text));
                    }
                    if (text.indexOf(':') < 0) {
                        return LocalDate.parse(text)
                                .atStartOfDay(ZoneId.systemDefault())
                                .toInstant();
                    }
                    DateTimeFormatter format = DateTimeFormatter.ISO_DATE_TIME.withZone(ZoneId.systemDefault());
                    return ZonedDateTime.parse(text.replace(' ', 'T'), format).toInstant();
                } catch (BadInputException | DateTimeException e) {
                    throw refuse(text, "a time such as 8h or 2d, nor a date such as 2026-03-01");
                }
            }
        };
    }

    public static Kind<String> key() {
        return new Kind<>() {
            @Override
            public String parse(String text) {
                if (text.isBlank() || text.length() > QueueOptions.LONGEST_KEY) {
                    throw refuse(text, "a name of 1 to " + QueueOptions.LONGEST_KEY + " characters");
                }
                return text;
            }
        };
    }

    public static Kind<Format> format() {
        return new Kind<>() {
            @Override
            public Format parse(String text) {
                return Format.parse(text);
            }

            @Override
            public List<String> choices() {
                return Choices.names(Format.values());
            }
        };
    }

    public static Kind<Integer> address() {
        return new Kind<>() {
            @Override
            public Integer parse(String text) {
                return Targets.address(text);
            }
        };
    }

    /** A port to serve on, after the address of one of this machine's interfaces if it is not 127.0.0.1. */
    public static Kind<InetSocketAddress> localEndpoint() {
        return new Kind<>() {
            @Override
            public InetSocketAddress parse(String text) {
                int colon = text.lastIndexOf(':');
                String host = colon < 0 ? "localhost" : text.substring(0, colon);
                try {
                    return new InetSocketAddress(
                            literalAddress(host), number(0, 0xFFFF).parse(text.substring(colon + 1)));
                } catch (BadInputException | UnknownHostException e) {
                    throw refuse(text, "a port such as 8080, nor an IP address and a port such as 0.0.0.0:8080");
                }
            }
        };
    }

    /** No name is looked up. An IPv6 address stands in brackets. */
    private static InetAddress literalAddress(String host) throws UnknownHostException {
        if (host.startsWith("[")) {
            return InetAddress.getByName(host);
        }
        int address = host.equals("localhost") ? Sockets.LOOPBACK : Targets.address(host);
        return Sockets.address(address, 0).getAddress();
    }

    /** Addresses between commas, each once. */
    public static Kind<List<Integer>> addresses(int most) {
        return new Kind<>() {
            @Override
            public List<Integer> parse(String text) {
                Set<Integer> addresses = new LinkedHashSet<>();
                for (String address : text.isEmpty() ? new String[0] : text.split(",", -1)) {
                    addresses.add(Targets.address(address.strip()));
                }
                if (addresses.size() > most || addresses.contains(0)) {
                    throw refuse(text, "up to " + most + " addresses of hosts");
                }
                return List.copyOf(addresses);
            }
        };
    }

    /** One of some values, by its name. */
    public static <T> Kind<T> oneOf(T[] values) {
        return new Kind<>() {
            @Override
            public T parse(String text) {
                return Choices.named(values, text);
            }

            @Override
            public List<String> choices() {
                return Choices.names(values);
            }
        };
    }

    private static BadInputException refuse(String text, String wanted) {
        return new BadInputException(SafeText.quote(text) + " is not " + wanted);
    }
}
