"""What the National Bank of Belgium and the Belgian company register publish."""
