// Times LEMON's weighted matching. The argument is `perfect` (least cost) or `max`.
// Input: the vertex and edge counts, then two ends and a weight for each edge.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <string>

#include "driver.h"

using Graph = lemon::SmartGraph;
using Weights = Graph::EdgeMap<long long>;

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const bool perfect = std::string(argv[1]) == "perfect";
  const long long vertices = next_integer();
  const long long edges = next_integer();
  Graph graph;
  Weights weights(graph);
  for (long long v = 0; v < vertices; ++v) graph.addNode();
  for (long long e = 0; e < edges; ++e) {
    const auto u = Graph::nodeFromId(next_integer());
    const auto v = Graph::nodeFromId(next_integer());
    const auto edge = graph.addEdge(u, v);
    weights[edge] = perfect ? -next_integer() : next_integer();
  }
  report_best_time([&]() -> long long {
    if (perfect) {
      lemon::MaxWeightedPerfectMatching<Graph, Weights> solver(graph, weights);
      if (!solver.run()) std::exit(3);
      return -solver.matchingWeight();
    }
    lemon::MaxWeightedMatching<Graph, Weights> solver(graph, weights);
    solver.run();
    return solver.matchingWeight();
  });
}
