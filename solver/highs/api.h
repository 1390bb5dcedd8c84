// The part of the HiGHS C interface that this package uses. HighsInt is a 32-bit int.
#include <stdint.h>

void *Highs_create(void);
void Highs_destroy(void *highs);
const char *Highs_version(void);
int Highs_setBoolOptionValue(void *highs, const char *option, int value);
int Highs_setIntOptionValue(void *highs, const char *option, int value);
int Highs_setDoubleOptionValue(void *highs, const char *option, double value);
int Highs_setStringOptionValue(void *highs, const char *option, const char *value);
int Highs_getIntInfoValue(const void *highs, const char *info, int *value);
int Highs_getDoubleInfoValue(const void *highs, const char *info, double *value);
int Highs_addCols(void *highs, int count, const double *cost, const double *lower, const double *upper,
                  int entries, const int *start, const int *index, const double *value);
int Highs_addRows(void *highs, int count, const double *lower, const double *upper,
                  int entries, const int *start, const int *index, const double *value);
int Highs_deleteColsByMask(void *highs, int *mask);
int Highs_deleteRowsByMask(void *highs, int *mask);
int Highs_changeColsCostByRange(void *highs, int from, int to, const double *cost);
int Highs_changeColsBoundsBySet(void *highs, int count, const int *set,
                                const double *lower, const double *upper);
int Highs_changeColsIntegralityByRange(void *highs, int from, int to, const int *integrality);
int Highs_getRowsByRange(const void *highs, int from, int to, int *count, double *lower, double *upper,
                         int *entries, int *start, int *index, double *value);
int Highs_getNumCol(const void *highs);
int Highs_getNumRow(const void *highs);
int Highs_getModelStatus(const void *highs);
double Highs_getObjectiveValue(const void *highs);
int Highs_getSolution(const void *highs, double *colValue, double *colDual,
                      double *rowValue, double *rowDual);
int Highs_clearSolver(void *highs);
int Highs_clearModel(void *highs);
int Highs_zeroAllClocks(const void *highs);
int Highs_run(void *highs);

typedef void (*HighsCallback)(int type, const char *message, const void *out, void *in, void *user);
int Highs_setCallback(void *highs, HighsCallback callback, void *user);
int Highs_startCallback(void *highs, int type);
