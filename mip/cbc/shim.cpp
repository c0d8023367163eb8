#include "../internal/native/guard.hpp"
#include "shim.h"

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CglKnapsackCover.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <ClpEventHandler.hpp>
#include <OsiClpSolverInterface.hpp>
#include <exception>

namespace {

// A value this near a whole number counts as whole. CBC drops a node whose solution breaks a
// row once it is rounded, so the tolerance is well below that for rows.
constexpr double kIntegerTolerance = 1e-9;
// Compact models have about as many rows as columns; pools have ten times fewer, or less.
constexpr int kPoolColumnsPerRow = 4;
// This setting of CLP's suits degenerate programs.
constexpr int kPerturbAtOnce = 50;

// Link ties CBC's handlers, which it copies freely, to the search in Go.
struct Link {
  uintptr_t search;
  const int *stop;
  double cutoff;
  CbcModel *model = nullptr;
  double offered = COIN_DBL_MAX;
  bool refused = false;

  bool stopped() const { return refused || __atomic_load_n(stop, __ATOMIC_RELAXED) != 0; }

  // exchange hands over CBC's best solution if it is new, and takes the cutoff back.
  void exchange() {
    if (!refused && model->bestSolution() != nullptr && model->getMinimizationObjValue() < offered) {
      offered = model->getMinimizationObjValue();
      refused = !fb_cbc_offer(search, model->bestSolution());
      cutoff = fb_cbc_cutoff(search);
    }
    if (cutoff < model->getCutoff()) model->setCutoff(cutoff);
  }
};

class NodeHandler : public CbcEventHandler {
 public:
  explicit NodeHandler(Link *link) : link_(link) {}
  CbcAction event(CbcEvent which) override {
    if (which != node && which != solution && which != heuristicSolution) return noAction;
    if (model_ == link_->model) link_->exchange();
    return link_->stopped() ? stop : noAction;
  }
  CbcEventHandler *clone() const override { return new NodeHandler(*this); }

 private:
  Link *link_;
};

// PivotHandler ends each LP at once after a stop. Cutting and strong branching heed only
// CBC's clock, so it also declares the time to be up.
class PivotHandler : public ClpEventHandler {
 public:
  explicit PivotHandler(Link *link) : link_(link) {}
  int event(Event which) override {
    if (which != endOfIteration || !link_->stopped()) return -1;
    if (link_->model != nullptr) link_->model->setMaximumSeconds(0);
    return 0;
  }
  ClpEventHandler *clone() const override { return new PivotHandler(*this); }

 private:
  Link *link_;
};

// A pool of routes has many columns for each row. On BenchmarkPartitioning's pools, cuts do
// not repay their time, and plain branching is two to five times as fast as strong branching.
void choosePoolStrategy(CbcModel &model) {
  model.setNumberStrong(0);
  model.setNumberBeforeTrust(0);
}

// A compact model has a weak relaxation, so it keeps strong branching and gets cuts.
void chooseCompactStrategy(CbcModel &model) {
  constexpr int kWhileUseful = -1, kStrongPivots = 100;
  model.solver()->setIntParam(OsiMaxNumIterationHotStart, kStrongPivots);
  CglKnapsackCover knapsack;
  CglMixedIntegerRounding2 rounding;
  model.addCutGenerator(&knapsack, kWhileUseful);
  model.addCutGenerator(&rounding, kWhileUseful);
}

void configure(CbcModel &model, double step, int maxNodes) {
  model.setAllowableGap(0);
  model.setAllowableFractionGap(0);
  model.setCutoffIncrement(step);
  model.setIntegerTolerance(kIntegerTolerance);
  model.setMaximumNodes(maxNodes);
  model.setUseElapsedTime(true);
  if (model.getNumCols() >= kPoolColumnsPerRow * model.getNumRows()) {
    choosePoolStrategy(model);
  } else {
    chooseCompactStrategy(model);
  }
}

// solveRelaxation avoids initialSolve, which swaps the process's SIGINT handler.
void solveRelaxation(OsiClpSolverInterface &solver) {
  ClpSimplex &simplex = *solver.getModelPtr();
  simplex.dual();
  if (!simplex.isProvenOptimal() || simplex.secondaryStatus() != 0) simplex.primal();
  solver.setWarmStart(nullptr);
}

int branchAndBound(OsiClpSolverInterface &solver, Link &link, double step, int maxNodes, int *nodes) {
  CbcModel model(solver);
  model.setLogLevel(0);
  link.model = &model;
  const NodeHandler handler(&link);
  model.passInEventHandler(&handler);
  configure(model, step, maxNodes);
  link.exchange();
  model.branchAndBound();
  link.exchange();
  *nodes = model.getNodeCount();
  if (link.stopped() || model.isNodeLimitReached()) return FB_CBC_STOPPED;
  return model.status() == 0 ? FB_CBC_COMPLETE : FB_CBC_FAILED;
}

int solve(double step, int rows, const double *row_lower, const double *row_upper,
    int columns, const double *lower, const double *upper, const double *cost, const bool *integer,
    const int *start, const int *index, const double *value,
    uintptr_t search, int max_nodes, const int *stop, int *nodes) {
  Link link{search, stop, fb_cbc_cutoff(search)};
  OsiClpSolverInterface solver;
  solver.messageHandler()->setLogLevel(0);
  solver.setHintParam(OsiDoReducePrint, true, OsiHintTry);
  ClpSolve withoutSignals;
  withoutSignals.setSpecialOption(2, 1);
  solver.setSolveOptions(withoutSignals);
  solver.loadProblem(columns, rows, start, index, value, lower, upper, cost, row_lower, row_upper);
  for (int j = 0; j < columns; j++) {
    if (integer[j]) solver.setInteger(j);
  }
  // When it shrinks an LP, OsiClp asserts that each entry of a work array is below the LP's
  // larger dimension, which a row that has every column can break. An idle column prevents it.
  solver.addCol(0, nullptr, nullptr, 0, 0, 0);
  ClpSimplex &simplex = *solver.getModelPtr();
  simplex.setLogLevel(0);
  simplex.setPerturbation(kPerturbAtOnce);
  const PivotHandler handler(&link);
  simplex.passInEventHandler(&handler);

  solveRelaxation(solver);
  if (link.stopped()) return FB_CBC_STOPPED;
  if (!simplex.isProvenOptimal()) return FB_CBC_FAILED;
  if (!fb_cbc_root(search, simplex.objectiveValue())) return FB_CBC_STOPPED;
  if (simplex.objectiveValue() > link.cutoff) return FB_CBC_COMPLETE;
  return branchAndBound(solver, link, step, max_nodes, nodes);
}

}  // namespace

int fb_cbc_solve(double step, int rows, const double *row_lower, const double *row_upper,
    int columns, const double *lower, const double *upper, const double *cost, const bool *integer,
    const int *start, const int *index, const double *value,
    uintptr_t search, int max_nodes, const int *stop, int *nodes) {
  return guarded(FB_CBC_FAILED, [=] {
    return solve(step, rows, row_lower, row_upper, columns, lower, upper, cost, integer, start, index, value, search,
                 max_nodes, stop, nodes);
  });
}
