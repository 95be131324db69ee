#include "admin/plan.h"
