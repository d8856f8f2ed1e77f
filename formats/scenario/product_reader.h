#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "formats/document_node.h"
#include "shop/scenario.h"

namespace takt {

/// How deep parts may nest.
inline constexpr std::size_t kMaxPartDepth = 64;
/// In one product, with those that it names written out.
inline constexpr std::size_t kMaxParts = 10'000;
/// The parts and operations that a whole file may copy by naming products as parts.
inline constexpr std::size_t kMaxCopied = 2'000'000;

/// Reads products into a scenario whose stages are known. Every call may throw `InputError`.
class ProductReader {
 public:
  /// Reads the `products` section, if there is one. Both arguments must outlive the reader.
  ProductReader(const DocumentNode* section, Scenario& scenario);

  /// The product that `node` names, or a one-off that it writes in place.
  std::shared_ptr<const Product> read(const DocumentNode& node);

 private:
  std::shared_ptr<const Product> named(ProductId id, const SourceLocation& location);
  std::shared_ptr<const Product> build(const DocumentNode& node, ProductId id);
  void add_parts(const DocumentNode& node, PartIndex parent, std::vector<Part>& parts);
  void copy_parts(const DocumentNode& node, PartIndex parent, std::vector<Part>& parts);

  Scenario* scenario_;
  std::span<const DocumentNode> definitions_;  // by id
  std::vector<ProductId> being_read_;          // each contains the next
  std::size_t depth_ = 0;
  std::size_t copied_ = 0;
};

}  // namespace takt
