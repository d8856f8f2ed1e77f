#include "node/http/json_body.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "formats/yaml.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Builds the tree from the parser's events. nlohmann-json's own tree would round a decimal number,
/// and hide a repeated key. An event returns false if the text is not a JSON object.
class JsonTreeBuilder final : public nlohmann::json_sax<nlohmann::json> {
 public:
  DocumentNode take_root() { return std::move(root_); }

  bool null() override { return add({}); }
  bool boolean(bool flag) override { return add_scalar(flag ? "true" : "false"); }
  bool number_integer(number_integer_t number) override {
    return add_scalar(std::to_string(number));
  }
  bool number_unsigned(number_unsigned_t number) override {
    return add_scalar(std::to_string(number));
  }
  bool number_float(number_float_t /*rounded*/, const std::string& text) override {
    return add_scalar(text);
  }
  bool string(std::string& text) override {
    return add({.kind = Kind::scalar, .value = text, .is_json_string = true});
  }
  bool binary(binary_t& /*bytes*/) override { return false; }

  bool start_object(std::size_t /*size*/) override { return open(Kind::map); }
  bool start_array(std::size_t /*size*/) override { return !open_.empty() && open(Kind::list); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool key(std::string& name) override {
    if (!open_.back().keys.insert(name).second)
      throw InputError({},
                       fmt::format("the key {} is repeated; remove or rename one", quote(name)));
    open_.back().key = name;
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    return false;
  }

 private:
  using Kind = DocumentNode::Kind;

  struct Collection {
    DocumentNode node;
    /// In an object, the key whose value comes next, and all the keys so far.
    std::string key;
    std::set<std::string> keys;
  };

  bool add_scalar(const std::string& text) { return add({.kind = Kind::scalar, .value = text}); }

  bool add(DocumentNode node) {
    if (open_.empty()) {
      root_ = std::move(node);
      return root_.is_map();
    }
    node.key = open_.back().key;
    open_.back().node.children.push_back(std::move(node));
    return true;
  }

  bool open(Kind kind) {
    if (open_.size() == kMaxDocumentDepth)
      throw InputError({}, fmt::format("the body is nested over {} deep", kMaxDocumentDepth));
    open_.push_back({{kind}});
    return true;
  }

  bool close() {
    DocumentNode node = std::move(open_.back().node);
    open_.pop_back();
    return add(std::move(node));
  }

  DocumentNode root_;
  std::vector<Collection> open_;
};

}  // namespace

DocumentNode json_body(const HttpRequest& request) {
  if (request.body.empty()) return {};
  JsonTreeBuilder builder;
  if (!nlohmann::json::sax_parse(request.body, &builder))
    throw InputError({}, "the body is not a JSON object");
  return builder.take_root();
}

}  // namespace takt
