#include "node/http/request_target.h"

#include <gtest/gtest.h>

#include "shop/input_error.h"

namespace takt {
namespace {

using Path = std::vector<std::string>;
using QueryValues = std::map<std::string, std::string>;

TEST(RequestTarget, AnEscapedSeparatorSeparatesNothing) {
  const RequestTarget target = parse_request_target("/orders/A%2F1%3f/cancel?a%3Db=c%26d");
  EXPECT_EQ(target.path, (Path{"orders", "A/1?", "cancel"}));
  EXPECT_EQ(target.query, (QueryValues{{"a=b", "c&d"}}));
}

TEST(RequestTarget, EscapesAreDecodedOnce) {
  EXPECT_EQ(parse_request_target("/%2541/%C3%a9/%00").path,
            (Path{"%41", "é", std::string(1, '\0')}));
}

TEST(RequestTarget, APlusIsASpaceOnlyInTheQuery) {
  const RequestTarget target = parse_request_target("/a+b?c+d=+1%2B2");
  EXPECT_EQ(target.path, Path{"a+b"});
  EXPECT_EQ(target.query, (QueryValues{{"c d", " 1+2"}}));
}

TEST(RequestTarget, CharactersThatShouldBeEscapedAreAccepted) {
  EXPECT_EQ(parse_request_target("/Größe/A[1]|{\"^#2").path, (Path{"Größe", "A[1]|{\"^#2"}));
}

TEST(RequestTarget, EmptySegmentsAreDroppedAndDotsAreKept) {
  EXPECT_EQ(parse_request_target("//a//../").path, (Path{"a", ".."}));
  EXPECT_EQ(parse_request_target("/").path, Path());
}

TEST(RequestTarget, AKeyNeedsNoValueAndTheLastValueCounts) {
  EXPECT_EQ(parse_request_target("/?a&b=1&b=2=?").query, (QueryValues{{"a", ""}, {"b", "2=?"}}));
  EXPECT_EQ(parse_request_target("/?&a=1&&").query, (QueryValues{{"a", "1"}}));
  EXPECT_EQ(parse_request_target("/?").query, QueryValues());
  EXPECT_EQ(parse_request_target("/").query, QueryValues());
}

TEST(RequestTarget, ABadEscapeIsRefused) {
  for (const char* target :
       {"/%", "/a%", "/%4", "/%4/1", "/%zz", "/%-1", "/%41%", "/?%=1", "/?a=%4g"})
    EXPECT_THROW(parse_request_target(target), InputError) << target;
}

}  // namespace
}  // namespace takt
