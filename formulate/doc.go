// Package formulate writes each of rmaopt's problems as a mixed-integer linear
// program, and turns a solution of the program back into an answer.
//
// [Augmentation], [Summed], [Steiner] and [SourceCover] each return a [Model].
// A model is complete: it needs no cuts or callbacks, and its optimal objective
// is the optimum of the instance, with no constant to add; for a budget, see
// [Augmentation]. The same input always gives the same model.
//
// To solve a model in this process, give [Model.Problem] to a back end and the
// values to [Model.Decode]. To use another program, save the model with
// [Model.Write] and read that program's output with [Model.ReadSolution].
//
// [NewCoverMatrix] gives the covering matrix of a Source Cover as a gonum matrix.
package formulate
