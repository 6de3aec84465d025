record Reading(long time, double value, boolean valid) {}

static final ScopedValue<String> USER = ScopedValue.newInstance();

String judge(Object object) {
    return switch (object) {
        case Reading(long time, double value, boolean valid) when time < 0 -> "early";
        case Reading(long time, double value, boolean valid) when value > 9 -> "high";
        case Reading(var time, _, var valid) -> time + " " + valid;
        default -> "none";
    };
}

void main() {
    IO.println(Stream.of(new Reading(-1, 0, true), new Reading(1, 10, true), new Reading(2, 0, false), "").map(this::judge).toList());
    IO.println(ScopedValue.where(USER, "outer").call(() -> ScopedValue.where(USER, "inner").call(USER::get) + USER.get()) + USER.isBound());
    IO.println(Reading.class.accessFlags() + " " + Reading.class.getModule().isNativeAccessEnabled());
}
