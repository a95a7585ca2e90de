// Which zone seeded which, in the forms in which a run tells it.
#pragma once

#include "formats/json.hpp"
#include "postprocess/report/report.hpp"
#include "scenario/scenario.hpp"
#include "studies/run/record.hpp"

namespace resfront {

/// The summary's `travel`; null without any.
Json travel_summary(const Scenario& scenario, const RunRecord& record);

// The rest read that.

std::string seedings_csv(const Json& travel);
/// For the headline, in place of a front's position and speed.
std::string on_seedings(const Json& travel, const std::string& strain);
void add_seedings(Report& report, const Model& model, const Json& travel);

}  // namespace resfront
