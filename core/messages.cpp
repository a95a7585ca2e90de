#include "core/messages.hpp"

#include <cstdio>
#include <set>

namespace resfront {
namespace {

bool this_rank_speaks = true;
int silences = 0;
std::set<std::string> already_said;
std::vector<std::string> raised_warnings;

bool say_once(const char* kind, const std::string& text) {
  if (silences > 0 || !already_said.insert(text).second) return false;
  if (this_rank_speaks) std::fprintf(stderr, "resfront: %s: %s\n", kind, text.c_str());
  return true;
}

}  // namespace

void set_speaking(bool speaking) { this_rank_speaks = speaking; }
bool is_speaking() { return this_rank_speaks; }

Silence::Silence() { ++silences; }
Silence::~Silence() { --silences; }

void inform(const std::string& text) { say_once("note", text); }

void warn(const std::string& text) {
  if (say_once("warning", text)) raised_warnings.push_back(text);
}

const std::vector<std::string>& warnings() { return raised_warnings; }

void forget_messages() {
  already_said.clear();
  raised_warnings.clear();
}

}  // namespace resfront
