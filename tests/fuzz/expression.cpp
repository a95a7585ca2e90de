// Any text is either rejected as bad input, or prints to text that parses to the same expression.
#include <cstdint>
#include <cstdlib>

#include "models/tape.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace resfront;
  const std::vector<std::string> names{"a", "I", "lambda", "β"};
  Expr expr;
  try {
    expr = parse_expression({reinterpret_cast<const char*>(data), size}, names, {"fuzz", 1, 1});
  } catch (const InputError&) {
    return 0;
  }
  evaluate(derivative(expr, 0), std::array{0.5, 1.5, -2.0, 0.0});
  // A chained comparison shares its middle, and brackets add nesting: printing must stay within the limits.
  if (expr.depth() > 12) return 0;
  const std::string text = to_text(expr, names);
  if (to_text(parse_expression(text, names), names) != text) std::abort();
  return 0;
}
