#include "formats/json.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <limits>
#include <type_traits>

namespace takt {
namespace {

static_assert(!std::is_convertible_v<const int*, Json>);
static_assert(!std::is_convertible_v<char, Json>);
static_assert(!std::is_convertible_v<Time, Json>, "a time needs its unit");

TEST(Json, AStringCannotEndAScriptElement) {
  EXPECT_EQ(Json("</script>\"\n").text(), R"("\u003c/script>\"\n")");
  EXPECT_EQ(Json::object({{"<\"", 1}}).text(), R"({"\u003c\"": 1})");
}

TEST(Json, BytesThatAreNotUtf8AreReplaced) {
  EXPECT_EQ(Json("é\xFF").text(), "\"é\uFFFD\"");
}

TEST(Json, TextThatLooksLikeJsonStaysText) {
  EXPECT_EQ(Json::array(std::vector<std::string>{"null", "12", "[]"}).text(),
            R"(["null","12","[]"])");
}

TEST(Json, NumbersKeepEveryDigit) {
  EXPECT_EQ(Json(std::numeric_limits<std::uint64_t>::max()).text(), "18446744073709551615");
  EXPECT_EQ(Json(0.1).text(), "0.1");
  EXPECT_EQ(Json(2.0).text(), "2");
  EXPECT_EQ(Json::time(Time(kLongestTime - Duration(1)), TimeUnit::second).text(),
            "315359999999.999999");
  EXPECT_EQ(Json::duration(kSecond * -90, TimeUnit::minute).text(), "-1.5");
}

TEST(Json, WhatIsAbsentIsNull) {
  EXPECT_EQ(Json(std::optional<int>()).text(), "null");
  EXPECT_EQ(Json(std::optional(false)).text(), "false");
  EXPECT_EQ(Json::time(std::nullopt, TimeUnit::minute).text(), "null");
  EXPECT_EQ(Json::string_or_null("").text(), "null");
  EXPECT_EQ(Json(std::numeric_limits<double>::quiet_NaN()).text(), "null");
  EXPECT_EQ(Json(std::numeric_limits<double>::infinity()).text(), "null");
}

TEST(Json, AnArrayTakesAMemberOfEachItem) {
  using Item = std::pair<int, bool>;
  EXPECT_EQ(Json::array(std::vector<Item>{{1, true}, {2, false}}, &Item::second).text(),
            "[true,false]");
  EXPECT_EQ(Json::array(std::vector<int>()).text(), "[]");
}

TEST(Json, BlocksNestAndKeepTheOrderOfTheirKeys) {
  const Json line = Json::object({{"y", "a\nb"}, {"x", nullptr}});
  EXPECT_EQ(Json::block({{"z", Json::block({{"line", line}})}, {"a", 1}}).document(), R"({
  "z": {
    "line": {"y": "a\nb", "x": null}
  },
  "a": 1
}
)");
}

}  // namespace
}  // namespace takt
