import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** StrictMath to the bit, and Math where its result is specified exactly. */
public class Numbers {
    public static void main(String[] args) {
        List<DoubleUnaryOperator> functions = List.of(StrictMath::sin, StrictMath::cos, StrictMath::tan, StrictMath::asin,
                StrictMath::acos, StrictMath::atan, StrictMath::log, StrictMath::log10, StrictMath::log1p, StrictMath::exp,
                StrictMath::expm1, StrictMath::sinh, StrictMath::cosh, StrictMath::tanh, StrictMath::cbrt,
                x -> StrictMath.atan2(x, 0.3), x -> StrictMath.pow(1.7, x), x -> StrictMath.IEEEremainder(x, 0.01));
        Random random = new Random(1);
        for (DoubleUnaryOperator function : functions) {
            long digest = 0;
            for (int i = 0; i < 500; i++) digest = 31 * digest + Double.doubleToLongBits(function.applyAsDouble(random.nextGaussian()));
            System.out.println(digest);
        }
        System.out.println(Math.pow(1, Double.NaN) + " " + Math.pow(-1, 1 / 0.0) + " " + Math.pow(Double.NaN, 0) + " " + Math.pow(3, 33));
        System.out.println(Math.log10(1e15) + " " + Math.log(-1) + " " + Math.sin(-0.0) + " " + Math.exp(-1 / 0.0) + " " + Math.sqrt(2));
    }
}
