OVERFLOW = "nav => [nav.scrollWidth - nav.clientWidth, nav.scrollHeight - nav.clientHeight]"


def test_the_whole_navigation_fits_a_small_window(team):
    page = team.manager.page
    navigation = page.get_by_role("navigation", name="Project")
    page.set_viewport_size({"width": 1400, "height": 760})
    assert navigation.evaluate(OVERFLOW) == [0, 0]
    page.set_viewport_size({"width": 1024, "height": 760})
    assert navigation.evaluate(OVERFLOW) == [0, 0]
    assert navigation.bounding_box()["height"] < 70, "more than two rows"
