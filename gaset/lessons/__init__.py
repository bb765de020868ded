"""The lessons, one a file, in the order of the tour."""

from gaset.lessons import bounds, caution, cost, extremes, play, rivals, similar

LESSONS = {
    number: module.LESSON
    for number, module in enumerate((play, extremes, cost, bounds, similar, caution, rivals), 1)
}
