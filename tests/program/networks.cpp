// Between nodes on Ethernet, Debian's Open MPI has TCP and no one-sided transport.
#include "tests/support/program.hpp"

namespace resfront::testing {
namespace {

class OverTcp : public Workspace {
 protected:
  /// The documents of one rank and of four.
  static std::pair<Json, Json> results_of(const std::string& line) {
    const Json alone = resfront(line + " --json").json();
    setenv("OMPI_MCA_btl", "tcp,self", 1);
    setenv("OMPI_MCA_btl_tcp_if_include", "lo", 1);
    setenv("OMPI_MCA_osc", "^ucx,pt2pt,sm", 1);
    const Json shared = resfront(line + " --json", 4).json();
    for (const char* name : {"OMPI_MCA_btl", "OMPI_MCA_btl_tcp_if_include", "OMPI_MCA_osc"}) unsetenv(name);
    return {alone, shared};
  }

  static void expect_same(const std::string& line) {
    const auto [alone, shared] = results_of(line);
    const Json expected = alone.flatten(), actual = shared.flatten();
    EXPECT_EQ(actual.size(), expected.size()) << line;
    for (const auto& [key, value] : expected.items()) {
      if (key == "/ranks" || key.starts_with("/halo/") || key.ends_with("_seconds")) continue;
      if (value.is_number_float() && actual.at(key).is_number()) {
        EXPECT_NEAR(actual[key], value, 1e-7 * std::abs(value.get<double>()) + 1e-14) << line << key;
      } else {
        EXPECT_EQ(actual.at(key), value) << line << key;
      }
    }
  }
};

TEST_F(OverTcp, Sweep) { expect_same("sweep resistance --overwrite --vary f=0.3:1:30"); }

TEST_F(OverTcp, SweepOfFewerPointsThanRanks) { expect_same("sweep fisher-kpp --overwrite --measure --vary d=1,2"); }

TEST_F(OverTcp, CommandsWithADomain) {
  write("m.msh", triangle_mesh(30, 10, 1, 0.2));
  write("s.toml", R"toml(model = "fisher-kpp"
domain = { kind = "mesh", file = "m.msh" }
parameters.r = "1 + 0.5*sin(x/3)"
initial.values.u = "x < 4"
time.end = 5
)toml");
  for (const std::string name : {"run --overwrite", "check", "analyze"}) expect_same(name + " s.toml");
}

TEST_F(OverTcp, CommandsWithoutADomain) {
  expect_same("validate fisher-kpp --overwrite");
  expect_same("bifurcate sis --overwrite --vary beta=0.05:1");
  write("cases.csv", "time,I\n5,0.04\n10,0.15\n15,0.36\n20,0.52\n");
  expect_same("fit sis --overwrite --data cases.csv --free beta");
}

}  // namespace
}  // namespace resfront::testing
