#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "formats/document_node.h"
#include "shop/scenario.h"

// Reads the products of a scenario, with their trees of parts.
namespace takt {

/// The limit on how deeply parts may be nested.
inline constexpr std::size_t kMaxPartDepth = 64;
/// The limit on the parts of one product, including the parts of the products that it names.
inline constexpr std::size_t kMaxParts = 10'000;
/// The limit on the parts and operations that one file may copy by naming products as parts.
inline constexpr std::size_t kMaxCopied = 2'000'000;

/// Reads products into a scenario whose stages have already been read. Every call may throw
/// `InputError`, and the reader must not be used after that.
class ProductReader {
 public:
  /// Reads the `products` section, which may be null. Both arguments must outlive the reader.
  ProductReader(const DocumentNode* section, Scenario& scenario);

  /// Returns the product that `node` names, or the one-off product that it defines.
  std::shared_ptr<const Product> read(const DocumentNode& node);

 private:
  std::shared_ptr<const Product> named(ProductId id, const SourceLocation& location);
  std::shared_ptr<const Product> build(const DocumentNode& node, ProductId id);
  void add_parts(const DocumentNode& node, PartIndex parent, std::vector<Part>& parts);
  void copy_parts(const DocumentNode& node, PartIndex parent, std::vector<Part>& parts);

  Scenario* scenario_;
  /// Indexed by `ProductId`.
  std::span<const DocumentNode> definitions_;
  /// The stack of products that are being read, to detect cycles. Each contains the next.
  std::vector<ProductId> being_read_;
  std::size_t depth_ = 0;
  std::size_t copied_ = 0;
};

}  // namespace takt
