#include "shop/quantity.h"

#include <gtest/gtest.h>

#include <limits>

#include "shop/limits.h"

namespace takt {
namespace {

Quantity amount(std::string_view text) {
  return parse_quantity(text).value();
}

TEST(Quantity, ReadsBackWhatItWrites) {
  for (const char* text : {"0.000001", "0.5", "12", "283.6", "100.01", "999999999.999999", "-0.5"})
    EXPECT_EQ(amount(text).text(), text);
}

TEST(Quantity, IsRoundedToSixDecimals) {
  EXPECT_EQ(amount("283.60000000000002").text(), "283.6");
  EXPECT_EQ(amount("0.6666666666").text(), "0.666667");
  EXPECT_EQ(amount("2.9999999999").text(), "3");
  EXPECT_EQ(amount("0.1") + amount("0.2"), amount("0.3"));
  for (const char* text : {"", "50%", "1,5", "3 kg", "nan", "inf"})
    EXPECT_FALSE(parse_quantity(text)) << text;
}

TEST(Quantity, RoundsUpForWhatCountsWholeUnits) {
  EXPECT_EQ(amount("0.000001").rounded_up(), 1);
  EXPECT_EQ(amount("283.1").rounded_up(), 284);
  EXPECT_EQ(amount("283").rounded_up(), 283);
}

TEST(Quantity, StaysAboveTheLimitInsteadOfOverflowing) {
  EXPECT_GT(Quantity(std::numeric_limits<std::int64_t>::max()), kMaxNumber);
  EXPECT_GT(amount("1e300"), kMaxNumber);
  EXPECT_LT(Quantity(std::numeric_limits<std::int64_t>::min()), 0);
}

TEST(Quantity, MultipliesATimeToTheMicrosecond) {
  EXPECT_EQ(amount("283.6").time_at(kMinute * 10), kMinute * 2836);
  EXPECT_EQ(amount("0.5").time_at(Duration(3)), Duration(2));
  EXPECT_EQ(amount("999999999.999999").time_at(kSecond * 100),
            kSecond * 100'000'000'000 - Duration(100));
}

TEST(Quantity, ChangesATimeWithoutAddingUpErrors) {
  const Duration per_unit(61'234'567);
  Quantity present = amount("283.6");
  Duration time = present.time_at(per_unit);
  for (const char* text : {"1.3", "7", "1.000001", "99999.9", "283.6", "0.25"}) {
    time = amount(text).time_if(present, time);
    present = amount(text);
    EXPECT_EQ(time, present.time_at(per_unit)) << text;
  }
  EXPECT_EQ(Quantity(1000).time_if(amount("0.001"), kSecond), kSecond * 1'000'000);
  // What is left of a running operation has no whole time per unit.
  EXPECT_EQ(Quantity(6).time_if(3, Duration(10)), Duration(20));
}

}  // namespace
}  // namespace takt
