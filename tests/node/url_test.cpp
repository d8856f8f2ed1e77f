#include "node/http/url.h"

#include <gtest/gtest.h>

namespace takt {
namespace {

TEST(Url, GivesItsPartsAndEncodesAPathAsPeopleWriteIt) {
  const Url url = Url::parse("HTTP://[::1]:5000/Fräse 2%23/").value();
  EXPECT_EQ(url.scheme, "http");
  EXPECT_EQ(url.host, "::1");
  EXPECT_EQ(url.port, 5000);
  EXPECT_EQ(url.path, "/Fr%C3%A4se%202%23");
}

TEST(Url, NeedsASchemeAndAHostAndAValidPort) {
  for (const char* text :
       {"", "plc:4840", "http://", "http://plc:0", "http://plc:65536", "http://a/%"})
    EXPECT_FALSE(Url::parse(text)) << text;
}

}  // namespace
}  // namespace takt
