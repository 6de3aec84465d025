import java.math.*;
import java.nio.*;
import java.nio.charset.*;
import java.text.*;
import java.time.*;
import java.time.format.*;
import java.util.*;
import java.util.regex.*;

public class Text {
    static void show(Object... values) { System.out.println(Arrays.deepToString(values)); }

    public static void main(String[] args) throws Exception {
        System.out.printf("%10.3e|%-8b|%c|%S|%(,.2f|%o|%#x|%%|%5.2s%n", 12345.678, true, 'é', "straße", -9876543.21, 8, 255L, "abc");
        show(String.format(Locale.GERMANY, "%,.2f", 1234567.891), String.format(Locale.US, "%tB %<te", LocalDate.of(2020, 3, 4)));
        show(new DecimalFormat("#,##0.00;(#)").format(-1234.5), NumberFormat.getPercentInstance(Locale.US).format(0.256), NumberFormat.getCurrencyInstance(Locale.US).format(12.5));
        show(MessageFormat.format("{0} has {1,number,integer} items", "cart", 12000), Normalizer.normalize("é", Normalizer.Form.NFD).length());
        SimpleDateFormat format = new SimpleDateFormat("EEE, d MMM yyyy HH:mm", Locale.US);
        format.setTimeZone(TimeZone.getTimeZone("Europe/Berlin"));
        show(format.format(new Date(86400000L * 365)), Collator.getInstance(Locale.US).compare("äb", "ac"));
        ZonedDateTime meeting = ZonedDateTime.of(2021, 3, 28, 1, 30, 0, 0, ZoneId.of("Europe/Berlin")).plusHours(1);
        show(meeting, meeting.format(DateTimeFormatter.ofPattern("EEEE d MMMM uuuu", Locale.FRANCE)), Period.between(LocalDate.of(2000, 1, 31), meeting.toLocalDate()));
        show(Instant.now().isAfter(Instant.EPOCH), LocalDate.now().getYear() > 2000, LocalDateTime.parse("2020-01-02T03:04").getDayOfWeek());
        show(new BigInteger("123456789012345678901234567890").pow(3).sqrt(), BigInteger.valueOf(1000).nextProbablePrime(), new BigDecimal("2").sqrt(new MathContext(30)));
        show(Math.floorMod(-7, 3), Math.round(2.5f), Math.cbrt(27), Math.hypot(3, 4), StrictMath.exp(1), Math.ulp(1.0), Math.fma(2, 3, 4), Math.log10(1000));
        for (double x : new double[] {0.1, 0.5, 0.9, 2.5, 100}) {
            show(StrictMath.sin(x), StrictMath.cos(x), StrictMath.tan(x), StrictMath.log(x), StrictMath.atan(x), StrictMath.atan2(x, 3), StrictMath.pow(x, 1.3));
        }
        show(new Random(42).nextGaussian(), Double.parseDouble("1e-320"), Float.MIN_VALUE, 1e21, 100.0f / 3, Double.toHexString(0.1), Long.parseUnsignedLong("18446744073709551615"));
        show(Pattern.compile("\\p{Lu}\\p{L}+|\\d{2,}").matcher("Über 7 Brücken 42").results().map(MatchResult::group).toList(), "a1b22".replaceAll("\\d+", "<$0>"));
        show("  pad ".strip().repeat(2), "a\nb".lines().count(), String.join("-", "x", "y"), "İ".toLowerCase().length(), "x".compareTo("🎲"));
        for (String name : List.of("UTF-8", "UTF-16", "ISO-8859-1", "windows-1252", "US-ASCII", "Shift_JIS")) show("é€あ".getBytes(name), new String("é€あ".getBytes(name), name));
        show(Base64.getEncoder().encodeToString("muli".getBytes(StandardCharsets.UTF_8)), HexFormat.of().formatHex(java.security.MessageDigest.getInstance("SHA-256").digest(new byte[3])));
        ByteBuffer buffer = ByteBuffer.allocate(16).putInt(1).putDouble(2.5).putChar('x').flip();
        show(buffer.getInt(), buffer.getDouble(), buffer.order(ByteOrder.LITTLE_ENDIAN).getShort(), ByteBuffer.allocateDirect(8).putLong(0, 258).get(6));
        Scanner input = new Scanner(System.in);
        show(input.nextInt() + input.nextInt(), input.nextLine().trim(), input.nextLine(), input.hasNext());
        show(new StringBuilder("abc").insert(1, 2.5).reverse().append(new char[] {'!'}), new StringTokenizer("a b c").countTokens(), "a".intern() == "a");
    }
}
