// Minimum-cost flow by LEMON. Usage: lemon_flow simplex|scaling SECONDS
//
// It gives up after SECONDS (0 for never), and then reports the time as "inf".
//
// Input: the numbers of vertices and arcs, each vertex's supply, then each arc's tail, head, cost
// and upper bound (-1 for none). Numbers are held in 32 bits, LEMON's default and fastest setting.
#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <unistd.h>

#include <csignal>
#include <limits>
#include <string>

#include "driver.h"

using Graph = lemon::SmartDigraph;

struct Problem {
  Graph graph;
  Graph::NodeMap<int> supply{graph};
  Graph::ArcMap<int> cost{graph}, upper{graph};
};

template <class Solver>
void solve(const Problem& problem) {
  report_best_time([&] {
    Solver solver(problem.graph);
    solver.upperMap(problem.upper).costMap(problem.cost).supplyMap(problem.supply);
    if (solver.run() != Solver::OPTIMAL) std::exit(3);
    alarm(0);
    return solver.template totalCost<long long>();
  });
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  Problem problem;
  Graph& graph = problem.graph;
  const long long vertices = next_integer(), arcs = next_integer();
  for (long long vertex = 0; vertex < vertices; ++vertex) {
    problem.supply.set(graph.addNode(), next_integer());
  }
  for (long long index = 0; index < arcs; ++index) {
    const int from = next_integer(), to = next_integer();
    const int cost = next_integer(), upper = next_integer();
    const Graph::Arc arc = graph.addArc(graph.nodeFromId(from), graph.nodeFromId(to));
    problem.cost[arc] = cost;
    problem.upper[arc] = upper < 0 ? std::numeric_limits<int>::max() : upper;
  }
  std::signal(SIGALRM, [](int) { _exit(write(STDOUT_FILENO, "0 inf\n", 6) == 6 ? 0 : 2); });
  alarm(std::atoi(argv[2]));
  if (std::string(argv[1]) == "simplex") {
    solve<lemon::NetworkSimplex<Graph>>(problem);
  } else {
    solve<lemon::CostScaling<Graph>>(problem);
  }
}
