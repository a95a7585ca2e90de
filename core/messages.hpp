// Notes and warnings for standard error: each text once, and from one rank.
#pragma once

#include <string>
#include <vector>

namespace resfront {

/// Every rank raises the same messages, so all but one are silenced.
void set_speaking(bool speaking);
bool is_speaking();

void inform(const std::string& text);
void warn(const std::string& text);

/// While one exists, messages are dropped.
class Silence {
 public:
  Silence();
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence();
};

/// The warnings so far, for the summary of a result.
const std::vector<std::string>& warnings();
void forget_messages();

}  // namespace resfront
