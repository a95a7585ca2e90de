// Text as people save it. Nothing here depends on the process's locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/files.hpp"

namespace resfront {

/// UTF-8 with line feeds, from UTF-8 or UTF-16 (with or without a mark) or Windows-1252, and any line ending. Any but
/// the first draws a note.
std::string decode_text(std::string_view bytes, const std::string& file_name);

std::string read_text(const Path& path, std::size_t limit, const Origin& asked_at = {});

/// Without surrounding blanks, no-break spaces included.
std::string_view trim(std::string_view text);
std::string to_lower(std::string_view text);
/// A name as it is compared with others: in lower case, and the same whether its accents are stored apart, as on a Mac,
/// or not.
std::string comparable(std::string_view name);
std::vector<std::string> split(std::string_view text, char separator);
/// The runs of letters and the runs of digits: "01jan 2024" has three.
std::vector<std::string> words_in(std::string_view text);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// The finite number that the whole of `text` spells with a decimal point.
std::optional<double> parse_number(std::string_view text);

/// For the name of a file or a VTK array: any ASCII character but letters, digits and + - _ becomes _.
std::string safe_name(std::string_view text);

/// Text that stays text inside XML and HTML, in content and in attributes.
std::string escape_markup(std::string_view text);

}  // namespace resfront
