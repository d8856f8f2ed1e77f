#include "formats/yaml_writer.h"

#include <gtest/gtest.h>

#include "formats/yaml.h"

namespace takt {
namespace {

TEST(YamlWriter, TextReadsBackAsAKeyAndAsAValue) {
  for (const std::string text : {"no", "010", "null", "NULL", "~", "a: b", "#x", "a #x", "a, b",
                                 "[a]", "- a", "*a", "Größe", "\"a\\", " a", "a ", "a\nb", ""}) {
    for (const Yaml::Layout layout : {Yaml::Layout::flow, Yaml::Layout::block}) {
      const std::string written = Yaml::map(layout).add(text, text).document();
      const DocumentNode read = parse_yaml(written, {});
      ASSERT_EQ(read.children.size(), 1) << written;
      EXPECT_EQ(read.children[0].key, text) << written;
      EXPECT_TRUE(read.children[0].is_scalar()) << written;
      EXPECT_EQ(read.children[0].value, text) << written;
    }
  }
}

// The fingerprints in stored logbooks depend on this spelling.
TEST(YamlWriter, TheSpellingOfFlowCollectionsIsFixed) {
  Yaml list = Yaml::list();
  list.add("brs+all").add("-1").add(-1).add("é").add("exp(4)").add(Yaml::null());
  list.add(Yaml::list()).add(Yaml::map()).add(Yaml::list().add(Yaml::list().add("a b")));
  EXPECT_EQ(
      Yaml::map().add("a:b", list).add("c", Yaml::map().add("d", true).add("e", 0.1)).text(),
      R"yaml({"a:b": [brs+all, "-1", -1, "é", "exp(4)", null, [], {}, [[a b]]], c: {d: true, e: 0.1}})yaml");
}

TEST(YamlWriter, LayoutIsNotPartOfWhatWasRead) {
  for (const char* text : {"a:\n  - - b\n    - ~\n", "a:\n  -\n    - 'b' # c\n    - null\n"})
    EXPECT_EQ(yaml_of(parse_yaml(text, {})).text(), "{a: [[b, null]]}");
}

TEST(YamlWriter, CommentsComeBeforeTheirBlocks) {
  Yaml inner = Yaml::map(Yaml::Layout::block).add("b", 1);
  inner.set_comment("inner");
  Yaml outer = Yaml::map(Yaml::Layout::block).add("a", inner);
  outer.set_comment("outer");
  EXPECT_EQ(outer.document(), "# outer\na: # inner\n  b: 1\n");
}

TEST(YamlWriter, AListWrittenItemByItemIsASection) {
  YamlListWriter writer("orders");
  Yaml list = Yaml::list(Yaml::Layout::block);
  EXPECT_EQ(writer.section(), "");
  EXPECT_EQ(yaml_section("orders", list), "");
  for (const char* id : {"A1", "#2"}) {
    writer.add(Yaml::map().add("id", id).add("due", 5));
    list.add(Yaml::map().add("id", id).add("due", 5));
  }
  EXPECT_EQ(writer.section(), "\norders:\n  - {id: A1, due: 5}\n  - {id: \"#2\", due: 5}\n");
  EXPECT_EQ(yaml_section("orders", list), writer.section());
}

}  // namespace
}  // namespace takt
