lesson: Two directions
summary: Theorem 2. Take away one direction, and a simple rule decides whether Δ = 0.
steps:
  - title: Diagonals
    text: |
      Let agents move only down and right, and never wait. Each step then takes every agent to the next
      **diagonal**, along which x + y is constant.

      Agents that start on different diagonals stay apart, until the one in front stops on its target. So plan
      the front diagonal first, and treat its targets as walls for those behind.
    example: &six
      view: two
      moves: DR
      grid: |
        ...@..@@@..
        .......@.@.
        ..........@
        ...........
        ...........
        ..@.....@..
        ....@......
        @........@.
      agents: [[4, 0, 10, 4], [3, 1, 10, 5], [1, 3, 5, 4], [0, 4, 4, 7], [1, 0, 10, 7], [0, 1, 7, 5]]
    ask: Step to the end of the algorithm. When the diagonal changes, watch the crosses vanish.
    until: {finished: true}
    explanation: Paths block only their own diagonal. Targets block everyone behind.

  - title: The order matters
    text: |
      Within a diagonal, the rightmost agent plans first. It is tempting to drop the diagonals, and simply go
      through all agents from right to left.

      But agent 1 is in front here, though it is further left. It will be parked when agent 0 comes by.
    example:
      view: two
      moves: DR
      grid: |
        ...
        ...
        ...
        ...
      agents: [[1, 0, 2, 3], [0, 2, 2, 2]]
    ask: Untick *Take the diagonals in order*, and step to the end.
    until: {stuck: true, finished: true, answer: "yes"}
    explanation: Agent 1 is stuck, although a plan exists.

  - title: Right first matters
    text: |
      Of its free shortest paths, an agent takes the one that goes right whenever it can. That path lies as high
      as any, so it leaves the most room for the rest of its diagonal, who all pass below it.
    example:
      view: two
      moves: DR
      grid: |
        @@...
        @....
        .....
        .....
      agents: [[2, 0, 4, 2], [1, 1, 3, 3], [0, 2, 2, 3]]
    ask: Untick *Right first*, and step to the end.
    until: {stuck: true, finished: true, answer: "yes"}
    explanation: By going down first, an agent takes room that only a later one needed.

  - title: Stuck means no
    text: |
      With both rules on, the algorithm never goes back on a choice, and never has to. If an agent is stuck, there
      is no plan with Δ = 0 at all. One search for each agent settles the question.
    example: *six
    ask: With the wall tool, add one wall that turns the answer into no.
    until: {answer: "no"}
    explanation: The last step of the algorithm shows who is stuck, and what blocks it.
    solution:
      grid: |
        ...@..@@@..
        .......@.@.
        ..........@
        ...........
        ....@......
        ..@.....@..
        ....@......
        @........@.

  - title: "Lemma 1: push every path up"
    text: |
      Why does the algorithm miss no plan? Take any plan with Δ = 0, such as this one. In the algorithm's order,
      replace each path by the right-first one.

      The new path is nowhere below the old one, so it moves away from all who come later, and the plan stays
      valid. What is left at the end is the algorithm's own **canonical** plan.
    example:
      view: two
      mode: push
      moves: DR
      grid: |
        .....@...
        .......@.
        .........
        .........
        .........
        .........
        .........
      agents: [[2, 0, 8, 3], [1, 1, 8, 5], [0, 2, 6, 6]]
      plan: [DDDRRRRRR, DDDRRRRRRRD, DDDDRRRRRR]
    ask: Step through the pushes. You can draw other shortest paths, and push those.
    until: {finished: true}
    explanation: So if any such plan exists, the canonical one does.
