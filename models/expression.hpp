// Immutable expression graphs over numbered symbols, with exact derivatives.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/error.hpp"
#include "models/operation.hpp"

namespace resfront {

class Expr {
 public:
  Expr(double value = 0);
  static Expr symbol(int slot);
  /// Folds constants and drops additions of 0 and factors of 1, so that a zero derivative is recognisably zero.
  static Expr make(Op op, std::vector<Expr> arguments);

  [[nodiscard]] Op op() const { return node_->op; }
  [[nodiscard]] double value() const { return node_->value; }
  [[nodiscard]] int slot() const { return static_cast<int>(node_->value); }
  [[nodiscard]] const std::vector<Expr>& arguments() const { return node_->arguments; }
  [[nodiscard]] const Expr& operator[](std::size_t k) const { return node_->arguments[k]; }
  [[nodiscard]] int depth() const { return node_->depth; }
  [[nodiscard]] bool is_constant() const { return op() == Op::constant; }
  [[nodiscard]] bool is(double number) const { return is_constant() && value() == number; }
  /// The same for all uses of a shared subexpression. Walks remember it, which keeps them linear in the graph's size.
  [[nodiscard]] const void* identity() const { return node_.get(); }

 private:
  struct Node {
    Op op;
    double value;
    std::vector<Expr> arguments;
    int depth;
  };
  explicit Expr(Node node) : node_(std::make_shared<const Node>(std::move(node))) {}

  std::shared_ptr<const Node> node_;
};

inline Expr operator+(const Expr& a, const Expr& b) { return Expr::make(Op::add, {a, b}); }
inline Expr operator-(const Expr& a, const Expr& b) { return Expr::make(Op::subtract, {a, b}); }
inline Expr operator*(const Expr& a, const Expr& b) { return Expr::make(Op::multiply, {a, b}); }
inline Expr operator/(const Expr& a, const Expr& b) { return Expr::make(Op::divide, {a, b}); }
inline Expr operator-(const Expr& a) { return Expr::make(Op::negate, {a}); }

/// Rebuilds expressions, replacing every subexpression for which the rule has an answer. Sharing is kept across calls.
class Rewriter {
 public:
  using Rule = std::function<std::optional<Expr>(const Expr&)>;
  explicit Rewriter(Rule rule) : rule_(std::move(rule)) {}
  Expr operator()(const Expr& expr);

 private:
  Rule rule_;
  std::unordered_map<const void*, std::pair<Expr, Expr>>
      done_;  // holds the original, so that its identity stays unique
};

Expr substitute(const Expr& expr, int slot, const Expr& replacement);

/// Puts 0 for each symbol whose flag is set.
Rewriter zeroing(std::vector<bool> slots);

/// The same expressions, in which parts that are alike have one identity.
std::vector<Expr> with_shared_parts(const std::vector<Expr>& exprs);

/// The slots that `expr` reads, in increasing order.
std::vector<int> symbols_of(const Expr& expr);

/// The derivative along a direction in which symbol `slot` changes at `speed(slot)`. At the corner of abs, min, max
/// and if, it is that of the branch taken.
Expr derivative(const Expr& expr, const std::function<Expr(int)>& speed);
Expr derivative(const Expr& expr, int slot);

/// Of n rates with respect to the first n symbols, column by column.
std::vector<Expr> jacobian_of(const std::vector<Expr>& rates);

/// Symbol k is `names[k]`. Errors point into the text, whose first character stands at `origin`.
Expr parse_expression(std::string_view text, const std::vector<std::string>& names, const Origin& origin = {});

/// Text that parses back to the same expression. Shared parts are written out each time.
std::string to_text(const Expr& expr, const std::vector<std::string>& names);

/// Whether the parser would read `text` as one name.
bool is_identifier(std::string_view text);

}  // namespace resfront
