#include "models/kernel/plan.hpp"

#include <algorithm>
#include <map>

#include "core/hash.hpp"

namespace resfront {
namespace {

class Hoister {
 public:
  Hoister(const Model& model, std::vector<Expr>& coefficients)
      : fields_(model.size()), names_(model.symbol_names()), coefficients_(coefficients) {}

  std::optional<Expr> operator()(const Expr& e) {
    if (reads_state(e) || (e.is_constant() && std::isfinite(e.value()))) return std::nullopt;
    const auto [place, is_new] = numbered_.emplace(to_text(e, names_), static_cast<int>(coefficients_.size()));
    if (is_new) coefficients_.push_back(e);
    return Expr::symbol(fields_ + place->second);
  }

 private:
  bool reads_state(const Expr& e) {
    if (e.op() == Op::symbol) return e.slot() < fields_;
    if (const auto found = known_.find(e.identity()); found != known_.end()) return found->second;
    const bool reads = std::ranges::any_of(e.arguments(), [&](const Expr& argument) { return reads_state(argument); });
    return known_[e.identity()] = reads;
  }

  int fields_;
  std::vector<std::string> names_;
  std::vector<Expr>& coefficients_;
  std::map<std::string, int> numbered_;
  std::unordered_map<const void*, bool> known_;
};

std::vector<DiffusionGroup> group_by_diffusion(const Model& model) {
  const auto names = model.symbol_names();
  std::map<std::pair<std::string, std::string>, std::size_t> numbered;
  std::vector<DiffusionGroup> groups;
  for (int k = 0; k < model.size(); ++k) {
    const Compartment& c = model.compartments[k];
    if (c.diffusion.is(0)) continue;
    const auto [place, is_new] =
        numbered.emplace(std::pair(to_text(c.diffusion, names), to_text(c.density, names)), groups.size());
    if (is_new) groups.push_back({c.diffusion, c.density});
    groups[place->second].fields.push_back(k);
  }
  return groups;
}

std::string code_for(const Tape::Instruction& instruction, int fields) {
  const auto [a, b, c] = instruction.arguments;
  const std::string_view text = syntax(instruction.op).text;
  switch (instruction.op) {
    case Op::constant: return fmt::format("all({:.17e})", instruction.value);
    case Op::symbol: {
      const int slot = static_cast<int>(instruction.value);
      return slot < fields ? fmt::format("u[{}]", slot) : fmt::format("c[{}]", slot - fields);
    }
    case Op::add:
    case Op::subtract:
    case Op::multiply:
    case Op::divide: return fmt::format("r{} {} r{}", a, text, b);
    case Op::negate: return fmt::format("-r{}", a);
    case Op::less:
    case Op::less_equal:
    case Op::equal:
    case Op::not_equal: return fmt::format("truth(r{} {} r{})", a, text, b);
    case Op::both: return fmt::format("truth((r{} != 0) & (r{} != 0))", a, b);
    case Op::either: return fmt::format("truth((r{} != 0) | (r{} != 0))", a, b);
    case Op::opposite: return fmt::format("truth(r{} == 0)", a);
    case Op::select: return fmt::format("r{} != 0 ? r{} : r{}", a, b, c);
    case Op::min: return fmt::format("((r{0} <= r{1}) | (r{0} != r{0})) ? r{0} : r{1}", a, b);
    case Op::max: return fmt::format("((r{0} >= r{1}) | (r{0} != r{0})) ? r{0} : r{1}", a, b);
    case Op::abs: return fmt::format("magnitude(r{})", a);
    case Op::power: return fmt::format("by_lane([&](int l) {{ return __builtin_pow(r{}[l], r{}[l]); }})", a, b);
    default: return fmt::format("by_lane([&](int l) {{ return __builtin_{}(r{}[l]); }})", text, a);
  }
}

std::string generate(const KernelPlan& plan, int fields) {
  std::vector<std::string> group_of(fields, "-1");
  for (std::size_t g = 0; g < plan.groups.size(); ++g) {
    for (const int k : plan.groups[g].fields) group_of[k] = std::to_string(g);
  }
  std::string code = fmt::format(
      "  static constexpr int fields = {}, coefficients = {}, groups = {};\n"
      "  [[maybe_unused]] static constexpr int group[] = {{{}}};\n"
      "  static void rates([[maybe_unused]] const Vector* u, [[maybe_unused]] const Vector* c, Vector* f) {{\n",
      fields, plan.coefficients.size(), plan.groups.size(), join(group_of));
  const auto& instructions = plan.rates.instructions();
  for (std::size_t k = 0; k < instructions.size(); ++k) {
    code += fmt::format("    const Vector r{} = {};\n", k, code_for(instructions[k], fields));
  }
  for (int k = 0; k < fields; ++k) code += fmt::format("    f[{}] = r{};\n", k, plan.rates.outputs()[k]);
  return code + "  }\n";
}

}  // namespace

KernelPlan::KernelPlan(const Model& model) : groups(group_by_diffusion(model)) {
  const auto is_state_free = [&](int slot) { return !model.dependence(Expr::symbol(slot)).state; };
  const auto written_out = model.expand(model.rates(), is_state_free);
  Rewriter hoist(Hoister(model, coefficients));
  for (const Expr& rate : written_out) hoisted_rates.push_back(hoist(rate));
  rates = Tape(hoisted_rates);
  source = generate(*this, model.size());
  key = Hash().add(source).hex();
}

}  // namespace resfront
