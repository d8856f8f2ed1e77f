#include "study/evolve/tree.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace takt {
namespace {

constexpr std::array kGeneTexts{
    " + ",  " - ",       "*", "/",   "min", "max", "",      "RD",   "DD",  "CT", "PT", "ST", "RT",
    "aTPT", "(DD - CT)", "W", "NPT", "MT",  "WIQ", "AHEAD", "STAY", "MPT", "",   "",   "0",  "1"};

Gene draw_gene(const std::vector<Gene>& genes, Random& random) {
  return genes[random.integer(0, static_cast<int>(genes.size()) - 1)];
}

int precedence_of(Gene gene) {
  return gene <= Gene::subtract ? 0 : gene <= Gene::divide ? 1 : 2;
}

bool is_min_or_max(Gene gene) {
  return gene == Gene::least || gene == Gene::greatest;
}

}  // namespace

Tree Tree::grow(const GeneSet& gene_set, int depth, bool full, Random& random) {
  const auto leaves = static_cast<double>(gene_set.leaves.size());
  if (depth == 1 ||
      (!full &&
       random.chance(leaves / (leaves + static_cast<double>(gene_set.functions.size()))))) {
    return Tree({draw_gene(gene_set.leaves, random)});
  }
  const Gene function = draw_gene(gene_set.functions, random);
  const Tree left = grow(gene_set, depth - 1, full, random);
  return joined(function, left, grow(gene_set, depth - 1, full, random));
}

Tree Tree::joined(Gene function, const Tree& left, const Tree& right) {
  Tree tree({function});
  for (const Tree* side : {&left, &right})
    tree.genes_.insert(tree.genes_.end(), side->genes_.begin(), side->genes_.end());
  return tree;
}

std::size_t Tree::end_of(std::size_t position) const {
  for (int missing = 1; missing > 0; ++position) missing += is_leaf(position) ? -1 : 1;
  return position;
}

int Tree::depth() const {
  return is_leaf(0) ? 1 : 1 + std::max(operand(0, 0).depth(), operand(0, 1).depth());
}

Tree Tree::at(std::size_t position) const {
  return Tree({genes_.data() + position, genes_.data() + end_of(position)});
}

Tree Tree::operand(std::size_t position, int which) const {
  return at(which == 0 ? position + 1 : end_of(position + 1));
}

Tree Tree::with(std::size_t position, const Tree& branch) const {
  std::vector<Gene> genes(genes_.data(), genes_.data() + position);
  genes.insert(genes.end(), branch.genes_.begin(), branch.genes_.end());
  genes.insert(genes.end(), genes_.data() + end_of(position), genes_.data() + size());
  return Tree(std::move(genes));
}

Tree Tree::swapped(std::size_t position, const GeneSet& gene_set, Random& random) const {
  Tree tree = *this;
  tree.genes_[position] =
      draw_gene(is_leaf(position) ? gene_set.leaves : gene_set.functions, random);
  return tree;
}

Tree Tree::expanded(const Tree& function, std::size_t max_size) const {
  if (is_leaf(0)) return *this;
  const Tree left = operand(0, 0).expanded(function, max_size);
  const Tree right = operand(0, 1).expanded(function, max_size);
  if (genes_.front() != Gene::call || std::max(left.size(), right.size()) > max_size) {
    return joined(genes_.front() == Gene::call ? Gene::add : genes_.front(), left, right);
  }
  Tree body = function;
  for (std::size_t position = function.size(); position-- > 0;) {
    if (function.is_leaf(position))
      body = body.with(position, function.genes_[position] == Gene::first ? left : right);
  }
  return body;
}

Tree Tree::simplified() const {
  if (is_leaf(0)) return *this;
  Tree left = operand(0, 0).simplified();
  Tree right = operand(0, 1).simplified();
  const Gene function = genes_.front();
  if (is_min_or_max(function)) return left == right ? left : joined(function, left, right);
  const Tree neutral({precedence_of(function) == 0 ? Gene::zero : Gene::one});
  const Tree zero({Gene::zero});
  const bool commutes = function == Gene::add || function == Gene::multiply;
  if (right == neutral) return left;
  if (commutes && left == neutral) return right;
  // Division by zero gives 1, so x / x always does.
  if (!commutes && (left == right || right == zero)) return Tree(neutral);
  if (function == Gene::multiply && (left == zero || right == zero)) return Tree(zero);
  return joined(function, left, right);
}

std::string Tree::text() const {
  const Gene gene = genes_.front();
  const char* own = kGeneTexts.at(static_cast<std::size_t>(gene));
  if (is_leaf(0)) return own;
  if (is_min_or_max(gene))
    return fmt::format("{}({}, {})", own, operand(0, 0).text(), operand(0, 1).text());
  const auto side = [&](int which) {
    const Tree tree = operand(0, which);
    return precedence_of(tree.genes_.front()) < precedence_of(gene) + which
               ? "(" + tree.text() + ")"
               : tree.text();
  };
  return side(0) + own + side(1);
}

}  // namespace takt
